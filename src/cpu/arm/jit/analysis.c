/* What a region's graph says about its joins, its flags and its pointers. */
#include "base/bytes.h"
#include "cpu/arm/jit/plan.h"
#include "cpu/fpa/decode.h"

enum {
    POINTER_PASSES = 3, /* enough for nested loops; only speed depends on it */
    LOOK_AHEAD = 6,
    NEARBY = 32,
    MAX_SUCCESSORS = JIT_MAX_CASES + 2,
};

unsigned jit_flags_tested(enum arm_condition condition)
{
    static const uint8_t by_pair[] = {
        JIT_Z, JIT_C, JIT_N, JIT_V, JIT_C | JIT_Z, JIT_N | JIT_V, JIT_NZ | JIT_V, 0,
    };
    return by_pair[condition / 2];
}

/* Arithmetic on registers other than R15, which cannot leave the region or show the flags to anyone. */
static bool is_private(const struct jit_step *step)
{
    const struct arm_instruction *in = &step->in;
    if (in->rd == ARM_PC || step->guarded_bits)
        return false;
    if (in->kind == ARM_KIND_DATA)
        return !(jit_reads_rm(in) && in->rm == ARM_PC) &&
               !(in->operand == ARM_OPERAND_SHIFTED_BY_RS && (in->rs == ARM_PC || in->rn == ARM_PC));
    bool multiplies = in->kind == ARM_KIND_MULTIPLY || (in->kind == ARM_KIND_LONG_MULTIPLY && !in->set_flags);
    return multiplies && in->rn != ARM_PC && in->rm != ARM_PC && in->rs != ARM_PC;
}

static bool shifts_register(const struct arm_instruction *in)
{
    return in->operand == ARM_OPERAND_SHIFTED || in->operand == ARM_OPERAND_SHIFTED_BY_RS;
}

static bool has_carry_as_operand(const struct arm_instruction *in)
{
    return in->kind == ARM_KIND_DATA &&
           (jit_takes_carry(in->opcode) || (shifts_register(in) && in->shift == ARM_RRX));
}

static unsigned flags_read(const struct arm_instruction *in)
{
    return jit_flags_tested(in->condition) | (has_carry_as_operand(in) ? JIT_C : 0);
}

static unsigned flags_surely_set(const struct arm_instruction *in)
{
    if (!in->set_flags || in->condition != ARM_AL)
        return 0;
    if (in->kind != ARM_KIND_DATA)
        return JIT_NZ;
    if (!arm_is_logical(in->opcode))
        return JIT_NZCV;
    return in->operand != ARM_OPERAND_SHIFTED_BY_RS && in->amount ? JIT_NZ | JIT_C : JIT_NZ;
}

bool jit_flags_are_wanted_soon(const struct jit_step *step)
{
    for (unsigned i = 0; i < LOOK_AHEAD && step; i++, step = step->next) {
        if ((i > 0 || step->selects) && flags_read(&step->in))
            return true;
        if (i > 0 && (step->in.set_flags || step->flow != JIT_FLOW_NEXT))
            return false;
    }
    return false;
}

bool jit_is_written_nearby(const struct jit_plan *plan, const struct jit_step *step, unsigned n)
{
    unsigned first = step->index - MIN_OF(step->index, NEARBY),
             end = MIN_OF(step->index + (unsigned)NEARBY, plan->step_count);
    for (const struct jit_step *other = &plan->steps[first]; other < &plan->steps[end]; other++) {
        const struct arm_instruction *in = &other->in;
        bool computes = in->kind >= ARM_KIND_DATA && in->kind <= ARM_KIND_LONG_MULTIPLY;
        if (in->rd == n && (computes || in->load) && other->runs > step->runs / 2)
            return true;
    }
    return false;
}

const struct jit_step *jit_alternative(const struct jit_step *step)
{
    const struct jit_step *next = step->next;
    bool pairs = next == step + 1 && next->selects && !next->is_join && next->in.rd == step->in.rd &&
                 next->in.condition == (step->in.condition ^ 1);
    return pairs ? next : NULL;
}

/* Writes the steps to which control can pass, with NULL for any outside the region, and returns how many. */
static inline unsigned find_successors(const struct jit_plan *plan, const struct jit_step *step,
                                       struct jit_step **successors)
{
    unsigned count = 0;
    if (jit_goes_on(step))
        successors[count++] = step->next;
    if (step->flow == JIT_FLOW_BRANCH || jit_is_predicted(step))
        successors[count++] = step->target;
    for (unsigned i = 0; i < step->case_count; i++)
        successors[count++] = plan->case_steps[step->first_case + i];
    return count;
}

static void count_arrivals(struct jit_plan *plan)
{
    bool reached[JIT_MAX_STEPS] = {false};
    reached[jit_find_step(plan, plan->root)->index] = true;
    for (struct jit_step *step = plan->steps; step < plan->steps + plan->step_count; step++) {
        struct jit_step *successors[MAX_SUCCESSORS];
        for (unsigned i = find_successors(plan, step, successors); i-- > 0;) {
            struct jit_step *to = successors[i];
            if (!to)
                continue;
            to->is_join |= reached[to->index] || step->case_count || step->varies;
            to->heads_loop |= to <= step;
            reached[to->index] = true;
        }
    }
}

/*
 * The budget runs out at the head of a loop, or in an inlined loop whose subroutine then returns. Without a
 * way back in, each such place in hot code would become the root of another copy of the region.
 */
static void add_entries(struct jit_plan *plan)
{
    for (struct jit_step *step = plan->steps; step < plan->steps + plan->step_count; step++) {
        struct jit_step *own = step->is_inlined ? step->caller->next : step;
        if (step->heads_loop && own && own->runs)
            own->is_entry = true;
        step->is_join |= step->is_entry;
    }
}

static bool moves_register(const struct arm_instruction *in, unsigned to, unsigned from)
{
    return in->kind == ARM_KIND_DATA && in->opcode == ARM_MOV && !in->set_flags && in->rd == to &&
           in->operand == ARM_OPERAND_REGISTER && in->rm == from;
}

/* BL, or a computed jump that can be reached only from the MOV R14,PC before it. */
static bool surely_sets_link(const struct jit_plan *plan, const struct jit_step *call)
{
    if (call->in.kind == ARM_KIND_BRANCH)
        return true;
    const struct jit_step *before = jit_find_step(plan, call->address - 4);
    return before && !call->is_join && !before->guarded_bits && before->in.condition == ARM_AL &&
           moves_register(&before->in, ARM_LR, ARM_PC) && !call->in.set_flags &&
           (call->in.kind == ARM_KIND_DATA || (call->in.kind == ARM_KIND_TRANSFER && !call->in.write_back));
}

/* In an inlined subroutine that leaves R14 alone, MOV PC,R14 is just a branch. */
static void simplify_returns(struct jit_plan *plan)
{
    for (struct jit_step *step = plan->steps; step < plan->steps + plan->step_count; step++) {
        if (step->is_inlined && step->flow == JIT_FLOW_RETURN && step->caller->keeps_link &&
            moves_register(&step->in, ARM_PC, ARM_LR) && surely_sets_link(plan, step->caller)) {
            step->in = (struct arm_instruction){.kind = ARM_KIND_BRANCH, .condition = step->in.condition};
            step->flow = JIT_FLOW_BRANCH;
        }
    }
}

/* The value is worked out while the host's flags hold the condition, so it must have no use for them. */
static bool can_select(const struct jit_step *step)
{
    const struct arm_instruction *in = &step->in;
    return is_private(step) && !in->set_flags && in->kind != ARM_KIND_LONG_MULTIPLY &&
           !has_carry_as_operand(in);
}

static bool shares_test_with_next(const struct jit_step *step)
{
    return step->next && step->next->in.condition / 2 == step->in.condition / 2;
}

/* If a branch on the condition must follow anyway, it may as well come first. */
static void choose_selections(struct jit_plan *plan)
{
    for (struct jit_step *step = plan->steps + plan->step_count; step-- > plan->steps;)
        step->selects = step->in.condition < ARM_AL && step->flow == JIT_FLOW_NEXT && can_select(step) &&
                        !(shares_test_with_next(step) && !step->next->selects && !step->next->is_join);
}

/*
 * Any other conditional instruction is branched round. The two paths stay apart through a run of
 * instructions on the same condition or its opposite, since each path knows how those will go.
 */
static void divide_conditionals(struct jit_plan *plan)
{
    bool divided = false;
    for (struct jit_step *step = plan->steps; step < plan->steps + plan->step_count; step++) {
        const struct arm_instruction *in = &step->in;
        if (in->condition >= ARM_AL)
            continue;
        bool both_go_on = step->flow == JIT_FLOW_NEXT || step->flow == JIT_FLOW_CALL;
        divided = both_go_on && (divided || !step->selects);
        bool keeps_flags =
            !in->set_flags && step->flow != JIT_FLOW_CALL &&
            (is_private(step) || in->kind == ARM_KIND_TRANSFER || in->kind == ARM_KIND_BLOCK) &&
            !(step->marks & JIT_INTERPRETED);
        if (keeps_flags && shares_test_with_next(step))
            continue;
        if (step->next)
            step->next->is_join |= divided;
        divided = false;
    }
}

static bool flags_will_leave(const struct jit_step *step)
{
    if (step->in.set_flags || step->in.condition != ARM_AL || step->in.kind == ARM_KIND_COPROCESSOR)
        return false;
    if (step->flow > JIT_FLOW_BRANCH && !(step->flow == JIT_FLOW_RETURN && step->is_inlined))
        return step->flow == JIT_FLOW_CALL || step->flow == JIT_FLOW_RETURN;
    const struct jit_step *to = step->flow == JIT_FLOW_NEXT ? step->next : step->target;
    return !to || to->flags_will_leave;
}

/* A backward branch may end the run, which shows every flag. So one pass from the end is exact. */
static void find_visible_flags(struct jit_plan *plan)
{
    for (struct jit_step *step = plan->steps + plan->step_count; step-- > plan->steps;) {
        struct jit_step *successors[MAX_SUCCESSORS];
        bool is_plain = step->flow == JIT_FLOW_BRANCH ? !step->guarded_bits
                                                      : step->flow == JIT_FLOW_NEXT && is_private(step);
        step->visible_after = step->flow > JIT_FLOW_BRANCH ? JIT_NZCV : 0;
        for (unsigned i = find_successors(plan, step, successors); i-- > 0;) {
            const struct jit_step *to = successors[i];
            step->visible_after |= to && to > step ? to->visible_before : JIT_NZCV;
        }
        unsigned passed_through = step->visible_after & ~flags_surely_set(&step->in);
        step->visible_before = is_plain ? passed_through | flags_read(&step->in) : JIT_NZCV;
        step->flags_will_leave = flags_will_leave(step);
    }
}

static unsigned pointers_before(const struct arm_instruction *in, unsigned after)
{
    unsigned operands = 1u << in->rn | (in->operand == ARM_OPERAND_REGISTER ? 1u << in->rm : 0);
    unsigned replaced = in->condition == ARM_AL ? 1u << in->rd : 0;
    switch (in->kind) {
    case ARM_KIND_TRANSFER: return (in->load ? after & ~replaced : after) | (in->size == 4 ? operands : 0);
    case ARM_KIND_BLOCK: return (in->load && replaced ? after & ~in->value : after) | 1u << in->rn;
    case ARM_KIND_COPROCESSOR: return in->word >> 25 & 1 ? after : after | 1u << in->rn;
    case ARM_KIND_DATA:
        if (arm_is_comparison(in->opcode) || !(after >> in->rd & 1))
            return after;
        if (arm_is_move(in->opcode))
            operands = in->operand == ARM_OPERAND_REGISTER ? 1u << in->rm : 0;
        return (after & ~replaced) | operands;
    default: return after;
    }
}

static void find_word_pointers(struct jit_plan *plan)
{
    for (struct jit_step *step = plan->steps + plan->step_count; step-- > plan->steps;) {
        struct jit_step *successors[MAX_SUCCESSORS];
        unsigned after = 0;
        bool forgets = (step->flow == JIT_FLOW_CALL && !step->inlining) || step->in.kind == ARM_KIND_SWI;
        for (unsigned i = forgets ? 0 : find_successors(plan, step, successors); i-- > 0;)
            after |= successors[i] ? successors[i]->word_pointers : 0;
        step->word_pointers = pointers_before(&step->in, after);
    }
}

static bool calculates_in_extended(const struct jit_plan *plan)
{
    for (const struct jit_step *step = plan->steps; step < plan->steps + plan->step_count; step++) {
        struct fpa_instruction in;
        if (step->in.kind == ARM_KIND_COPROCESSOR && fpa_decode(step->in.word, &in) &&
            in.precision == FPA_EXTENDED && in.operation <= FPA_ATN &&
            (in.operation < FPA_MVF || in.operation > FPA_RND))
            return true;
    }
    return false;
}

void jit_analyse(struct jit_plan *plan)
{
    plan->calculates_in_extended = calculates_in_extended(plan);
    count_arrivals(plan);
    if (plan->optimises)
        add_entries(plan);
    if (plan->inlined_count)
        simplify_returns(plan);
    choose_selections(plan);
    divide_conditionals(plan);
    find_visible_flags(plan);
    for (unsigned pass = 0; plan->optimises && pass < POINTER_PASSES; pass++)
        find_word_pointers(plan);
}
