/* Calls a leaf or an FPA shortcut, saving only the registers that the host's calling convention may spoil. */
#include "base/bytes.h"
#include "cpu/arm/jit/x86_64/private.h"
#include "cpu/arm/jit/x86_64/sse.h"

enum { LAST_SPOILT = 7 }; /* R8 and above are in the frame, or in registers that the host keeps */

/* Below the frame, whose alignment it keeps. */
struct leaf_frame {
    _Alignas(16) struct arm_leaf_call call;
    uint32_t others[LAST_SPOILT + 1 - ARM_LEAF_REGISTERS];
};

#define IN_LEAF_FRAME(field) x86_at(RSP, offsetof(struct leaf_frame, field))

static struct x86_operand saved(int n)
{
    return n < ARM_LEAF_REGISTERS ? x86_displaced(IN_LEAF_FRAME(call.r), 4 * n)
                                  : x86_displaced(IN_LEAF_FRAME(others), 4 * (n - ARM_LEAF_REGISTERS));
}

/* Leaves the result in EAX and the cost in ECX, with ZF set unless it failed. */
static void call_host(struct translator *t, const struct arm_leaf *leaf)
{
    struct x86_assembler *a = &t->a;
    move_fpa_registers(t, MOVSD_STORE);
    x86_lea64(a, RSP, x86_at(RSP, -(int32_t)sizeof(struct leaf_frame)));
    for (int n = 0; n <= LAST_SPOILT; n++)
        x86_mov(a, saved(n), usual_home(n));
    x86_mov(a, IN_LEAF_FRAME(call.cost), x86_imm(0));
    x86_mov(a, IN_LEAF_FRAME(call.failed), x86_imm(0));
    x86_mov_pointer(a, RAX, (uintptr_t)leaf->context);
    x86_mov64(a, IN_LEAF_FRAME(call.context), EAX);
    x86_mov64(a, x86_reg(RDI), x86_reg(RSP));
    x86_mov_pointer(a, RAX, (uintptr_t)leaf->run);
    x86_call_to(a, RAX);
    move_fpa_registers(t, MOVSD_LOAD);
    for (int n = 0; n <= LAST_SPOILT; n++)
        x86_mov(a, usual_home(n), saved(n));
    x86_mov(a, ECX, IN_LEAF_FRAME(call.cost));
    x86_op8(a, X86_CMP, IN_LEAF_FRAME(call.failed), 0);
    x86_lea64(a, RSP, x86_at(RSP, sizeof(struct leaf_frame)));
}

uint32_t emit_leaf_call(struct translator *t, const struct arm_leaf *leaf)
{
    call_host(t, leaf);
    uint32_t failed = x86_jump(&t->a, X86_NE, 0);
    x86_mov(&t->a, usual_home(0), EAX);
    x86_op(&t->a, X86_SUB, BUDGET, ECX);
    return failed;
}

void emit_fp_shortcut(struct translator *t, fpa_shortcut *shortcut, unsigned left, unsigned right,
                      bool hides_inexact)
{
    static const enum x86_register spoilt[] = {RDX, RSI, RDI, R8, R9, R10, R11};
    const int32_t room =
        sizeof(double) * (FPA_REGISTERS + COUNT_OF(spoilt) % 2); /* keeps the stack aligned */
    struct x86_assembler *a = &t->a;
    emit_fp_move(t, FP_RESULT, left, false);
    emit_fp_move(t, FP_OPERAND, right, false);
    for (size_t i = 0; i < COUNT_OF(spoilt); i++)
        x86_push(a, spoilt[i]);
    x86_op64(a, X86_SUB, x86_reg(RSP), x86_imm(room));
    for (int n = 0; n < FPA_REGISTERS; n++)
        sse_store(a, x86_at(RSP, 8 * n), xmm_of(n), 8);
    point_at_fpa(t, RDI);
    if (hides_inexact)
        collect_inexact(a, RDI);
    x86_mov_pointer(a, RAX, (uintptr_t)shortcut);
    x86_call_to(a, RAX);
    if (hides_inexact) {
        point_at_fpa(t, RAX);
        discard_inexact(a, RAX);
    }
    for (int n = 0; n < FPA_REGISTERS; n++)
        sse_load(a, xmm_of(n), x86_at(RSP, 8 * n), 8);
    x86_op64(a, X86_ADD, x86_reg(RSP), x86_imm(room));
    for (size_t i = COUNT_OF(spoilt); i-- > 0;)
        x86_pop(a, spoilt[i]);
}
