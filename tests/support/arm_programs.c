/* Random ARM programs, with R15, mode changes, aborts and self-modification. */
#include "support/arm_programs.h"

#include <string.h>

#include "base/bytes.h"
#include "support/arm_twins.h"
#include "support/unit.h"

/* In words. A program ends with whatever it has begun, and so goes a little further. */
enum { LONGEST_SHORT_PROGRAM = 120, LONGEST_PROGRAM = ARM_PROGRAM_WORDS - 100 };

#define ALWAYS 0xE0000000u
#define SET_FLAGS 0x00100000u
#define LOAD 0x00100000u

struct generator {
    uint64_t seed;
    unsigned length, at; /* in words */
    unsigned wildness;   /* how often, in 64, a field ignores good sense */
    uint8_t values[4],
        pointers[ARM_PROGRAM_POINTERS]; /* few registers, so that instructions depend on each other */
    uint32_t condition;
    unsigned subroutine; /* the last one, in words; or 0 */
    uint32_t *words;
};

static uint32_t below(struct generator *g, uint32_t limit)
{
    return random_below(&g->seed, limit);
}

static uint32_t bits(struct generator *g, uint32_t mask)
{
    return random_word(&g->seed) & mask;
}

static bool is_wild(struct generator *g)
{
    return below(g, 64) < g->wildness;
}

static uint32_t value_register(struct generator *g)
{
    return is_wild(g) ? below(g, 16) : g->values[below(g, COUNT_OF(g->values))];
}

static uint32_t pointer_register(struct generator *g)
{
    return is_wild(g) ? below(g, 16) : g->pointers[below(g, COUNT_OF(g->pointers))];
}

/* Often the last condition or its opposite, as in real code. */
static uint32_t condition(struct generator *g)
{
    if (below(g, 2))
        return ALWAYS;
    return g->condition = below(g, 2) ? g->condition ^ bits(g, 1 << 28) : bits(g, 0xF0000000);
}

static void emit(struct generator *g, uint32_t word)
{
    assert_true(g->at < ARM_PROGRAM_WORDS);
    g->words[g->at++] = word;
}

static uint32_t shifted_register(struct generator *g)
{
    static const uint32_t shift_fields[] = {0, 0x060, 0x1E0, 0xFE0};
    return bits(g, shift_fields[below(g, COUNT_OF(shift_fields))]) | value_register(g);
}

static uint32_t second_operand(struct generator *g)
{
    switch (below(g, 6)) {
    case 0: return 1 << 25 | bits(g, 0xFFF);
    case 1: return 1 << 25 | bits(g, 0x7);
    case 2: return value_register(g) << 8 | bits(g, 0x60) | 0x10 | value_register(g);
    default: return shifted_register(g);
    }
}

static void data_operation(struct generator *g)
{
    uint32_t opcode = bits(g, 0xF << 21), compares = opcode >> 23 == 2 && !is_wild(g) ? SET_FLAGS : 0;
    emit(g, condition(g) | opcode | compares | bits(g, SET_FLAGS) | value_register(g) << 16 |
                value_register(g) << 12 | second_operand(g));
}

/* ADD or SUB, of a small constant or a scaled register. */
static void move_pointer(struct generator *g)
{
    uint32_t operand =
        below(g, 4) ? 1 << 25 | bits(g, is_wild(g) ? 0xF : 0xC) : bits(g, 0x180) | value_register(g);
    emit(g, condition(g) | (below(g, 2) ? 0x00800000 : 0x00400000) | bits(g, SET_FLAGS) |
                pointer_register(g) << 16 | pointer_register(g) << 12 | operand);
}

static void multiply(struct generator *g)
{
    emit(g, condition(g) | (below(g, 2) ? 0x00800090 | bits(g, 0x00700000) : 0x90 | bits(g, 0x00300000)) |
                value_register(g) << 16 | value_register(g) << 12 | value_register(g) << 8 |
                value_register(g));
}

static void transfer(struct generator *g)
{
    uint32_t common =
        condition(g) | bits(g, 0x01F00000) | pointer_register(g) << 16 | value_register(g) << 12;
    uint32_t index = value_register(g);
    switch (below(g, 8)) {
    case 0: emit(g, common | 0x00400090 | bits(g, 0x6E)); break;
    case 1: emit(g, (common & ~0x00B00000) | 0x01000090 | index); break;
    case 2:
    case 3:
        emit(g, ALWAYS | 0x02000000 | index << 16 | index << 12 | bits(g, 0x3F)); /* AND, to keep it small */
        if (below(g, 4) == 0)
            emit(g, ALWAYS | 0x02600000 | index << 16 | index << 12); /* RSB, to make it negative */
        emit(g, below(g, 4) ? common | 0x06000000 | bits(g, is_wild(g) ? 0xFE0 : 0x180) | index
                            : (common & ~0x00400000) | 0x90 | bits(g, 0x60) | index);
        break;
    default: emit(g, common | 0x04000000 | bits(g, is_wild(g) ? 0xFFF : 0x1C)); break;
    }
}

static void block_transfer(struct generator *g)
{
    uint32_t list = 1u << value_register(g);
    list = is_wild(g) ? bits(g, 0x40FFFF) : list | 1u << value_register(g);
    emit(g, condition(g) | 0x08000000 | bits(g, 0x01B00000) | pointer_register(g) << 16 | list);
}

static uint32_t offset_to(const struct generator *g, unsigned word)
{
    return (word - g->at - 2) & 0xFFFFFF;
}

static uint32_t branch_offset(struct generator *g)
{
    return (below(g, 2) ? below(g, g->length) - g->at - 2 : below(g, 4)) & 0xFFFFFF;
}

static void branch(struct generator *g)
{
    emit(g, (below(g, 4) ? bits(g, 0xF0000000) : ALWAYS) | (below(g, 4) ? 0x0A000000 : 0x0B000000) |
                branch_offset(g));
}

static void call_or_return(struct generator *g)
{
    static const uint32_t words[] = {
        0x01A0F00E, /* MOV PC,R14 */
        0x01B0F00E, /* MOVS PC,R14 */
        0x039EF201, /* ORRS PC,R14,#V */
        0x092D4001, /* STMDB R13!,{R0,R14} */
        0x08BD8001, /* LDMIA R13!,{R0,PC} */
        0x08FD8001, /* LDMIA R13!,{R0,PC}^ */
        0x01A0E00F, /* MOV R14,PC */
        0x049DF004, /* LDR PC,[R13],#4 */
    };
    emit(g, condition(g) | words[below(g, COUNT_OF(words))]);
}

static void jump_table(struct generator *g)
{
    uint32_t index = value_register(g), last = below(g, 3);
    bool holds_addresses = below(g, 2);
    emit(g, ALWAYS | 0x02000003 | index << 16 | index << 12); /* AND #3 */
    emit(g, condition(g) | 0x03500000 | index << 16 | last);  /* CMP */
    emit(g, (below(g, 2) ? 0x90000000 : condition(g)) | (holds_addresses ? 0x079FF100 : 0x008FF100) | index);
    emit(g, ALWAYS | 0x0A000000 | last);
    for (unsigned i = 0; i <= last; i++)
        emit(g,
             holds_addresses ? TWINS_CODE + 4 * below(g, g->length) : ALWAYS | 0x0A000000 | branch_offset(g));
}

/* Long enough that a few fill a region's room for cases. Each leads to one of the two words that follow. */
static void long_jump_table(struct generator *g)
{
    uint32_t index = value_register(g), count = 1 + below(g, 256), end = g->at + 4 + count;
    bool holds_addresses = below(g, 2);
    if (end > g->length)
        return;
    emit(g, ALWAYS | 0x020000FF | value_register(g) << 16 | index << 12); /* AND #255 */
    emit(g, ALWAYS | 0x03500000 | index << 16 | (count - 1));             /* CMP */
    emit(g, 0x90000000 | (holds_addresses ? 0x079FF100 : 0x008FF100) | index);
    emit(g, ALWAYS | 0x0A000000 | offset_to(g, end));
    while (g->at < end) {
        unsigned word = end + below(g, 2);
        emit(g, holds_addresses ? TWINS_CODE + 4 * word : ALWAYS | 0x0A000000 | offset_to(g, word));
    }
    data_operation(g);
}

static void load_literal(struct generator *g)
{
    emit(g,
         condition(g) | 0x051F0000 | value_register(g) << 12 | bits(g, is_wild(g) ? 0x00800FFF : 0x0080001C));
}

/* A literal that is sometimes written. */
static void variable_in_code(struct generator *g)
{
    uint32_t value = value_register(g) << 12;
    emit(g, ALWAYS | 0x059F0008 | value);              /* LDR */
    emit(g, ALWAYS | 0x02900001 | value << 4 | value); /* ADDS #1 */
    emit(g, condition(g) | 0x058F0000 | value);        /* STR */
    emit(g, ALWAYS | 0x0A000000);                      /* B past it */
    emit(g, bits(g, 0xFFFFFFFC));
}

/* A comparison whose operands move on before its flags are tested. */
static void compare_and_step(struct generator *g)
{
    uint32_t operands[] = {value_register(g), value_register(g)};
    emit(g, ALWAYS | 0x01500000 | operands[0] << 16 | operands[1]); /* CMP */
    for (unsigned count = 1 + below(g, 2); count > 0; count--) {
        uint32_t stepped = operands[below(g, 2)];
        emit(g, ALWAYS | 0x02800000 | stepped << 16 | stepped << 12 | bits(g, 7)); /* ADD */
    }
}

/* An if and its else, for one register. */
static void selection(struct generator *g)
{
    uint32_t common = bits(g, 0xF0000000) | value_register(g) << 12;
    for (unsigned i = 0; i < 2; i++, common ^= 1 << 28)
        emit(g, common | (below(g, 2) ? 0x01A00000 : bits(g, 0x7 << 21)) | value_register(g) << 16 |
                    second_operand(g));
}

/* A load or store that steps through an array, and perhaps something else that uses its pointer. */
static void walk_array(struct generator *g)
{
    uint32_t pointer = pointer_register(g), value = value_register(g);
    uint32_t indexing = below(g, 2) ? 0x01200000 : 0; /* before, with write-back, or after */
    emit(g, ALWAYS | 0x04000000 | indexing | bits(g, 0x00D00000) | pointer << 16 | value << 12 |
                bits(g, below(g, 4) ? 0xC : 0x7F));
    uint32_t move = bits(g, 0xF0000000) | 0x01A00000 | value << 12;
    switch (below(g, 4)) {
    case 0:
        emit(g, move | value_register(g));
        emit(g, (move ^ 1 << 28) | pointer);
        break;
    case 1: emit(g, ALWAYS | 0x05800000 | pointer << 16 | pointer << 12); break; /* STR of itself */
    default: break;
    }
}

/* Of the flags that each sets, the next sees only the carry. */
static void long_arithmetic(struct generator *g)
{
    for (unsigned count = 0; count < 3; count++)
        emit(g, ALWAYS | (5 + below(g, 3)) << 21 /* ADC, SBC or RSC */ | SET_FLAGS | value_register(g) << 16 |
                    value_register(g) << 12 | second_operand(g));
}

/* The pop need not load what has not changed since the push. */
static void push_and_pop(struct generator *g)
{
    uint32_t list = 1u << value_register(g);
    list |= 1u << value_register(g);
    emit(g, ALWAYS | 0x092D0000 | list); /* STMDB R13! */
    if (below(g, 2))
        (below(g, 2) ? data_operation : transfer)(g);
    emit(g, ALWAYS | 0x08BD0000 | list); /* LDMIA R13! */
    if (below(g, 2))
        emit(g, ALWAYS | 0x059D0000 | value_register(g) << 12); /* LDR from R13 */
}

/* What compilers put in a loop or a subroutine. */
static void plain_code(struct generator *g, unsigned most)
{
    static void (*const kinds[])(struct generator *) = {
        data_operation, data_operation,  data_operation, multiply,         transfer,
        block_transfer, load_literal,    selection,      variable_in_code, compare_and_step,
        walk_array,     long_arithmetic, push_and_pop,
    };
    for (unsigned count = below(g, most + 1); count > 0; count--) {
        if (below(g, 8) == 0)
            emit(g, bits(g, 0xF0000000) | 0x0A000000); /* skips one */
        else
            kinds[below(g, COUNT_OF(kinds))](g);
    }
}

/* It may be entered in the middle. */
static void counted_loop(struct generator *g)
{
    uint32_t counter = value_register(g);
    emit(g, ALWAYS | 0x03A00000 | counter << 12 | bits(g, below(g, 4) ? 0xF : 0xFF)); /* MOV */
    if (below(g, 4) == 0)
        emit(g, ALWAYS | 0x0A000000);
    unsigned head = g->at;
    bool walks = below(g, 2);
    for (unsigned count = walks ? 1 + below(g, 3) : 0; count > 0; count--)
        walk_array(g);
    plain_code(g, walks ? 1 : 4);
    emit(g, ALWAYS | 0x02500001 | counter << 16 | counter << 12); /* SUBS #1 */
    emit(g, 0xCA000000 | offset_to(g, head));                     /* BGT */
}

/* By BL, or by a pointer that is sometimes to its second instruction. */
static void call_subroutine(struct generator *g)
{
    enum { REACH_OF_ADR = 255 };
    if (below(g, 2) || g->at + 2 - g->subroutine > REACH_OF_ADR) {
        emit(g, condition(g) | 0x0B000000 | offset_to(g, g->subroutine));
        return;
    }
    uint32_t pointer = value_register(g);
    emit(g, ALWAYS | 0x024F0F00 | pointer << 12 | (g->at + 2 - g->subroutine)); /* ADR */
    if (below(g, 2))
        emit(g, bits(g, 0xF0000000) | 0x02800004 | pointer << 16 | pointer << 12); /* ADD #4 */
    emit(g, (is_wild(g) ? condition(g) : ALWAYS) | 0x01A0E00F);                    /* MOV R14,PC */
    emit(g, condition(g) | 0x01A0F000 | pointer);                                  /* MOV PC */
}

/* Now and then, so that the usual return is still to the word after the call. */
static void skip_on_return(struct generator *g)
{
    if (below(g, 3))
        return;
    emit(g, ALWAYS | 0x02800001 | g->values[0] << 16 | g->values[0] << 12); /* ADD #1 */
    emit(g, ALWAYS | 0x03100003 | g->values[0] << 16);                      /* TST #3 */
    emit(g, 0x028EE004);                                                    /* ADDEQ R14,R14,#4 */
}

/* One that may return early, call itself or another, and is called at once. */
static void subroutine(struct generator *g)
{
    static const struct {
        uint32_t entry, exit;
    } conventions[] = {
        {0, 0x01A0F00E},          /* MOV PC,R14 */
        {0, 0x01A0F00E},          /* the commonest */
        {0, 0x01B0F00E},          /* MOVS PC,R14 */
        {0, 0x039EF201},          /* ORRS PC,R14,#V */
        {0, 0x033EF302},          /* TEQP R14,#I, and no return */
        {0, 0x023EF302},          /* EORS PC,R14,#I */
        {0x092D4210, 0x08BD8210}, /* STMDB R13!,{R4,R9,R14} and LDMIA R13!,{R4,R9,PC} */
        {0x092D4210, 0x08FD8210}, /* the same with ^ */
        {0x092D6010, 0x08DDA010}, /* STMDB R13!,{R4,R13,R14} and LDMIA R13,{R4,R13,PC}^ */
        {0x052DE004, 0x049DF004}, /* STR R14,[R13,#-4]! and LDR PC,[R13],#4 */
    };
    unsigned convention = below(g, COUNT_OF(conventions)), skip = g->at++, previous = g->subroutine;
    uint32_t entry = conventions[convention].entry, exit = conventions[convention].exit;
    unsigned start = g->at;
    skip_on_return(g);
    if (entry)
        emit(g, ALWAYS | entry);
    plain_code(g, 3);
    if (below(g, 2))
        emit(g, bits(g, 0xF0000000) | exit);
    g->subroutine = previous && below(g, 2) ? previous : start;
    if (entry && below(g, 2))
        call_subroutine(g);
    else if (below(g, 4) == 0)
        counted_loop(g);
    plain_code(g, 2);
    emit(g, ALWAYS | exit);
    g->words[skip] = ALWAYS | 0x0A000000 | (g->at - skip - 2);
    g->subroutine = start;
    call_subroutine(g);
}

static void change_psr(struct generator *g)
{
    static const uint32_t words[] = {0x010F0000, 0x0128F000, 0x0129F000, 0x014F0000, 0x013FF000};
    uint32_t word = words[below(g, COUNT_OF(words))];
    if (below(g, 2))
        emit(g, condition(g) | 0x033FF300 | bits(g, 0xFF)); /* TEQP of the flags, I, F and the mode */
    else
        emit(g, condition(g) | word | value_register(g) << (word & 0xF000 ? 0 : 12));
}

/* STRB or STR to a nearby instruction. */
static void modify_code(struct generator *g)
{
    uint32_t offset = bits(g, 0x0080001C) | (is_wild(g) ? below(g, 4) : 0);
    emit(g, condition(g) | (is_wild(g) ? 0x050F0000 : 0x054F0000) | value_register(g) << 12 | offset);
}

/* Exchanges two instructions each time it runs, so that each word alternates. */
static void exchange_code(struct generator *g)
{
    uint32_t first = g->values[0] << 12, second = g->values[1] << 12;
    emit(g, ALWAYS | 0x059F0008 | first);  /* LDR */
    emit(g, ALWAYS | 0x059F0008 | second); /* LDR */
    emit(g, ALWAYS | 0x058F0000 | second); /* STR */
    emit(g, ALWAYS | 0x058F0000 | first);  /* STR */
    data_operation(g);
    (below(g, 2) ? data_operation : block_transfer)(g);
}

/* Rewrites the low byte of the branch that follows. */
static void modify_branch(struct generator *g)
{
    uint32_t offset = value_register(g);
    emit(g, ALWAYS | 0x02000003 | value_register(g) << 16 | offset << 12); /* AND #3 */
    emit(g, ALWAYS | 0x054F0004 | offset << 12);                           /* STRB */
    emit(g, condition(g) | 0x0A000000 | bits(g, 0x01000000));
}

static void swi(struct generator *g)
{
    emit(g, condition(g) | 0x0F000000 | bits(g, 0xFF));
}

static void trap(struct generator *g)
{
    emit(g, ALWAYS | 0x01A0E00F); /* MOV R14,PC */
    emit(g, condition(g) | TWINS_TRAP | bits(g, 1));
}

static void anything(struct generator *g)
{
    emit(g, random_word(&g->seed));
}

/* Each program leaves out some kinds of instruction, so that others get long runs. */
static void short_program(struct generator *g)
{
    static void (*const kinds[])(struct generator *) = {
        data_operation, data_operation, data_operation, data_operation, data_operation, move_pointer,
        multiply,       transfer,       transfer,       block_transfer, branch,         branch,
        call_or_return, jump_table,     change_psr,     modify_code,    modify_branch,  swi,
        trap,           anything,       exchange_code,  load_literal,   counted_loop,   subroutine,
        subroutine,
    };
    uint32_t allowed = random_word(&g->seed) | 1;
    if (below(g, 2)) /* only the first twelve and the last four, which compilers might write */
        allowed &= 0xFFF | 0xFu << (COUNT_OF(kinds) - 4);
    g->length = 2 + below(g, below(g, 3) ? 20 : LONGEST_SHORT_PROGRAM - 2);
    g->wildness = below(g, 2) ? below(g, 3) : below(g, 24);
    while (g->at < g->length) {
        unsigned kind = below(g, COUNT_OF(kinds));
        if (allowed >> kind & 1)
            kinds[kind](g);
    }
}

static void skip_a_few(struct generator *g)
{
    emit(g, bits(g, 0xF0000000) | 0x0A000000 | below(g, 8));
}

static void call_again(struct generator *g)
{
    (g->subroutine ? call_subroutine : subroutine)(g);
}

/* It is more than a region can hold. Control mostly goes forwards, so that all of it runs. */
static void long_program(struct generator *g)
{
    static void (*const kinds[])(struct generator *) = {
        data_operation, transfer,   block_transfer, selection, push_and_pop, skip_a_few,    counted_loop,
        subroutine,     call_again, call_again,     swi,       change_psr,   exchange_code, long_jump_table,
    };
    uint32_t allowed = bits(g, UINT32_MAX) | 1;
    g->length = LONGEST_PROGRAM / 2 + below(g, LONGEST_PROGRAM / 2);
    g->wildness = 0;
    while (g->at < g->length) {
        unsigned kind = below(g, COUNT_OF(kinds));
        if (allowed >> kind & 1)
            kinds[kind](g);
    }
}

void arm_program_generate(struct arm_program *program, uint64_t seed, bool is_long)
{
    struct generator g = {.seed = seed, .words = program->words};
    for (size_t i = 0; i < COUNT_OF(g.values); i++)
        g.values[i] = below(&g, 11);
    g.pointers[0] = ARM_SP;
    g.pointers[1] = 11;
    g.pointers[2] = below(&g, 2) ? 12 : below(&g, is_long ? ARM_SP : ARM_PC);
    (is_long ? long_program : short_program)(&g);
    emit(&g, ALWAYS | 0x0A000000 | offset_to(&g, 0));
    program->length = g.at;
    program->wildness = g.wildness;
    memcpy(program->pointers, g.pointers, sizeof g.pointers);
}
