/*
 * What a back end provides, beside the types and constants of its target.h.
 *
 * Each function emits code for `t->step`, whose condition is known to hold. The translator has already turned
 * away the odd cases, and afterwards notes what is known of the registers. Unless it says otherwise, a
 * function keeps the guest's registers and flags, and the "jump register": a scratch register in which a
 * computed R15 waits until control leaves the region.
 */
#pragma once

#include "base/doubles.h"
#include "cpu/arm/jit/translator/state.h"
#include "cpu/arm/jit/translator/vector_loop.h"
#include "cpu/fpa/shortcuts.h"

/* --- The host */

/* Opens the JIT's window. False if the host lacks something. */
bool target_open(struct translator *t);

/* Readies this thread for translated code. Another machine may have run on it since last time. */
void target_activate(const struct translator *t);

/* Starts `t->a` on an empty draft of JIT_MAX_REGION_SIZE bytes, which will run at `origin`. */
void target_start(struct translator *t, uint8_t *draft, uint32_t origin);

/* NZCV as in R15, from the operand of BASE_IMAGE. */
uint32_t target_flags_of_image(uint32_t image);

/*
 * Fills in `t->trampolines` and `t->enter`, a C function that takes the position to run. Position 0 is where
 * a missing way into a word leads. A trampoline stores the registers from their usual homes, the materialised
 * flags and the budget in `struct arm`, calls its trampoline_function, and loads them again.
 *
 * Also fills in `t->write_psr`, a subroutine for a jump register whose I, F or mode differ from the present
 * ones. It keeps that register, or takes TRAMPOLINE_SET_R15 in a hard case.
 */
void emit_trampolines(struct translator *t);

/* --- Control within a region. A destination of 0 is one that emit_link will give. */

/* Starts a region, and returns the way in for a call. That for a jump is the position afterwards. */
uint32_t emit_entry(struct translator *t);
void emit_loop_alignment(struct translator *t); /* for a hot case of a jump table too */
void emit_unreachable(struct translator *t);

/* Each returns its link. */
uint32_t emit_jump(struct translator *t, uint32_t destination);
uint32_t emit_branch_if(struct translator *t, enum arm_condition condition); /* may materialise the flags */
uint32_t emit_branch_if_rewritten(struct translator *t); /* in the step's guarded_bits; the read may fault */
uint32_t emit_branch_if_privileged(struct translator *t);

/* Unless the jump register's PC is the step's destination, and it leaves I, F and the mode alone. */
uint32_t emit_branch_if_mispredicted(struct translator *t, bool writes_psr);

/* Keeps the jump register. The callee is `t->write_psr`, or the way in for a call to this region. */
void emit_direct_call(struct translator *t, uint32_t destination);

void emit_link(struct translator *t, uint32_t link, uint32_t destination);

/* Jumps by Rm through a table that follows. If asked, returns the link of a branch for no case. */
uint32_t emit_table_jump(struct translator *t, bool checks_range);
uint32_t emit_table_entry(struct translator *t);
void emit_link_table_entry(struct translator *t, uint32_t link, uint32_t destination);

/* Takes from the budget, or gives back, without looking at it. */
void emit_charge(struct translator *t, int32_t cost);

/* Charges, and leaves by the exit record if the budget is spent. If not, goes to any `destination`. */
void emit_back_edge(struct translator *t, int32_t cost, uint32_t destination, uint32_t record);

void emit_exit(struct translator *t, uint32_t record);

/* Exchanges what is in the usual homes of two registers. */
void emit_exchange(struct translator *t, unsigned spilt, unsigned other);

/* --- Leaving a region. The allocation is the usual one, and the flags are materialised. */

/* As an address: the PC bits of the jump register. */
enum { COMPUTED = -1 };

/*
 * Charges, and takes TRAMPOLINE_RESUME if the budget is spent. Leaves the address in the jump register. One
 * of the next four follows, for that address or for COMPUTED.
 */
void emit_departure(struct translator *t, int32_t cost, int32_t address);

void emit_jump_out(struct translator *t, int32_t address);
void emit_return(struct translator *t);
void emit_call(struct translator *t, int32_t address); /* other regions may jump to this: see the next */
void emit_jump_to_call_site(struct translator *t, uint32_t return_address);

/* Passes the step's address and word. If it `comes_back`, it probably does so to the code that follows. */
void emit_trampoline_call(struct translator *t, enum trampoline trampoline, bool comes_back);

/* Returns a link that is taken if the leaf fails. If not, sets R0 and charges the call's own cost. */
uint32_t emit_leaf_call(struct translator *t, const struct arm_leaf *leaf);
void emit_clear_flags(struct translator *t, uint32_t flags); /* as in R15 */

/* --- Flags and R15 */

/* Ends with flags_now_materialised. The jump register is free. */
void emit_materialise_flags(struct translator *t);
void emit_materialise_flags_for_jump(struct translator *t); /* the same, but keeps it */

/* The operand is OPERAND_GUEST or OPERAND_HOST. Keeps the host's flags and the register that it is in. */
void emit_save_operand(struct translator *t, enum flag_role role, struct flag_operand operand);

/* Materialises the flags, and sets R14 as BL does. */
void emit_set_r14(struct translator *t);

/* Each sets the jump register. That of TEQP and its like gets the next instruction's address as its PC. */
void emit_data_operation_to_r15(struct translator *t);
void emit_patched_branch_target(struct translator *t);
void emit_r14_to_r15(struct translator *t);

/* Writes the PSR from the jump register. Calls flags_set_materialised and exit_to_write_psr. */
void emit_write_psr(struct translator *t);

/* The same for the flags alone. The jump register is then free. */
void emit_restore_flags(struct translator *t);

void emit_read_cpsr(struct translator *t);   /* MRS; materialises the flags */
void emit_write_flags(struct translator *t); /* MSR; calls flags_set_materialised */

/* --- Arithmetic. The jump register is free. */

/* Without S, and with. Rd is not R15. Each tells the lazy flags of all that it does. */
void emit_data_operation(struct translator *t);
void emit_logical_with_flags(struct translator *t);
void emit_arithmetic_with_flags(struct translator *t);

/* Short or long, ignoring S. flags_before_write has been called. */
void emit_multiply(struct translator *t);

/*
 * A step that `selects`, whose condition is not known. Calls flags_before_write. Returns whether it did the
 * next step too, which is offered if that sets the same register on the opposite condition.
 */
bool emit_selection(struct translator *t, const struct jit_step *alternative);

/* --- Transfers. Until one is complete, a side exit must find that running it afresh does no harm. */

enum alignment_guard {
    GUARD_NOTHING,
    GUARD_BASE,    /* JIT_EXIT_UNALIGNED unless the base register is a multiple of `size` */
    GUARD_ADDRESS, /* the same for the whole address */
    MASK_ADDRESS,  /* round it down, and rotate the word that LDR loads */
};

/* `count` units of `size` bytes, at a register plus a constant, or else indexed by the step's offset. */
struct access {
    uint32_t offset; /* the whole address if the base is R15 */
    uint8_t base, size, count;
    uint8_t alignment;
    uint16_t needless; /* registers that an LDM may leave as they are */
    bool is_indexed, writes;
    bool wraps; /* the sum has been seen to need cutting to 32 bits */

    /* If not 0, mask an address that is wholly below this by the memory's repeat_size. */
    uint32_t repeats_end;

    /* Go by the host's view of memory, if the guest's pages allow it and no word stored is translated. */
    bool is_near_code;
};

/* Neither writes back. flags_before_write has been called. R15 is loaded into the jump register. */
void emit_transfer(struct translator *t, const struct access *access);
void emit_block_transfer(struct translator *t, const struct access *access);

/* Write-back, of which the lazy flags have been told. The second may lose the jump register. */
void emit_add_constant(struct translator *t, unsigned n, uint32_t addend);
void emit_indexed_write_back(struct translator *t);

/* --- Floating point. A register is F0-F7 or one of two scratch ones, and always holds a double. */

enum { FP_RESULT = 8, FP_OPERAND };

enum { SINGLE_FRACTION_BITS = 23, SINGLE_BIAS = 127 };

/*
 * A sum is at most twice its larger operand. So from this exponent, that many sums cannot reach half the last
 * place of the largest double, which is the least that can make a sum overflow.
 */
enum { MODEST_EXPONENT = 896, MOST_MODEST_SUMS = DOUBLE_BIAS - DOUBLE_FRACTION_BITS - MODEST_EXPONENT - 4 };

/*
 * Until the FPSR has its inexact flag, that gathers in the host's status. Reading or clearing that stalls the
 * host, so WFS only marks it stale, in a spare bit of the FPSR that nothing but translated code ever sees.
 */
enum { HOST_INEXACT_IS_STALE = 1 << 5, HOST_INEXACT_IS_IGNORED = HOST_INEXACT_IS_STALE | FPA_INEXACT };
_Static_assert(!(HOST_INEXACT_IS_STALE & (FPSR_WRITABLE | FPSR_SYSTEM_ID)), "the bit is spare");

/* A guard takes JIT_EXIT_RARE unless what it names is true. */
void emit_guard_inexact(struct translator *t); /* the FPSR itself has that flag */
void emit_guard_number(struct translator *t, unsigned value);
void emit_guard_finite(struct translator *t, unsigned value);
void emit_guard_short(struct translator *t, unsigned value); /* no bits beyond a single's */

/* No bit of FPSR_WATCHES_ROUNDING is set, and nor is HOST_INEXACT_IS_STALE. */
struct stub *emit_guard_plain_fpsr(struct translator *t);

/* Clears the stale flag and its mark, and branches to the stub's `back` if that was all that was wrong. */
void emit_fpsr_check(struct translator *t, const struct stub *stub);

/* The unbiased exponent is from -smallest to largest. */
struct range_guard {
    uint8_t value;
    uint16_t smallest, largest;
};
struct stub *emit_guard_range(struct translator *t, struct range_guard guard);

/* Branches to the stub's `back` if its value is zero and so is a factor. */
void emit_zero_check(struct translator *t, const struct stub *stub);

/* These set FP_OPERAND. */
void emit_fp_constant(struct translator *t, unsigned index); /* in fpa_constants */
void emit_fp_negate(struct translator *t, unsigned value);
void emit_fp_absolute(struct translator *t, unsigned value);

/* Each gathers "inexact" in the host's status. The first goes as far as FPA_SQUARE_ROOT. */
void emit_fp_arithmetic(struct translator *t, enum fpa_arithmetic operation, unsigned to, unsigned left,
                        unsigned right);
void emit_fp_move(struct translator *t, unsigned to, unsigned from, bool rounds_to_single);
void emit_fp_round(struct translator *t, unsigned to, unsigned from, enum fpa_rounding rounding);
void emit_fp_from_integer(struct translator *t, unsigned to, unsigned n);
void emit_fp_from_words(struct translator *t, unsigned to, unsigned high, unsigned low); /* guest registers */

/*
 * Sets FP_RESULT, and may change FP_OPERAND. The call may raise "inexact" in the host for an exact result, so
 * that must not be gathered while the FPSR may be without the flag.
 */
void emit_fp_shortcut(struct translator *t, fpa_shortcut *shortcut, unsigned left, unsigned right,
                      bool hides_inexact);

/* These take JIT_EXIT_RARE for a NaN, and the first for a value out of range. The second sets the flags. */
void emit_fp_to_integer(struct translator *t, unsigned n, unsigned from, enum fpa_rounding rounding);
void emit_fp_compare(struct translator *t, unsigned left, unsigned right);

/* RFS includes the "inexact" that has gathered in the host's status, and WFS discards it. */
void emit_read_fpsr(struct translator *t, unsigned n);
void emit_write_fpsr(struct translator *t, unsigned n);

/*
 * Neither writes back. A load takes JIT_EXIT_RARE unless a single is finite, a double is below
 * 2^MODEST_EXPONENT, and an extended value is a normal double or zero; but a double need not be guarded. A
 * store's values have been guarded.
 */
void emit_fp_load(struct translator *t, const struct fpa_instruction *in, const struct access *access,
                  bool is_guarded);
void emit_fp_store(struct translator *t, const struct fpa_instruction *in, const struct access *access);

/* --- Extended precision, if target.h defines TARGET_HAS_EXTENDED. All work on the FPA's `wide` values. */

/* An operand is the index of one of those, or this plus an index in fpa_constants. */
enum { WIDE_CONSTANT = FPA_WIDE_VALUES };

/* Puts a register's value there if it is not. Takes JIT_EXIT_RARE unless it is zero or modest. */
void emit_widen(struct translator *t, unsigned n);

/* Rounds to nearest. Also sets FP_RESULT to the nearest double. */
void emit_wide_operation(struct translator *t, enum fpa_arithmetic operation, unsigned to, unsigned left,
                         unsigned right);

/* Sets FPA_WIDE_RESULT and FP_RESULT, with the guard of emit_widen. */
void emit_wide_load(struct translator *t, const struct access *access);
void emit_wide_store(struct translator *t, unsigned n, const struct access *access);

/* Sets both forms of a register from those two. */
void emit_wide_delivery(struct translator *t, unsigned n);

/* --- Vectorised loops */

bool target_has_vectors(void);

struct vector_ends {
    uint32_t stop;     /* the position to which a fault or a side exit is to go */
    uint32_t none_run; /* a link that is taken if nothing has changed */
};

/*
 * Runs as many of the loop's laps as it likes, if the budget allows them, they stay in range, and no load
 * meets the store of an earlier lap. If it runs any, the FPA's registers and memory are then as the last left
 * them, but the budget and the registers with increments are as they were before it.
 */
struct vector_ends emit_vector_loop(struct translator *t, const struct vector_loop *loop);
