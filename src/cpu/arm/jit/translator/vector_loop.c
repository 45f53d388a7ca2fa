/* Recognises a loop that can be vectorised, and finds the range of values for which that is safe. */
#include "cpu/arm/jit/translator/vector_loop.h"

#include <float.h>
#include <string.h>

#include "base/bytes.h"

/* --- One lap */

struct lap {
    struct vector_loop *loop;
    struct linear_lap integers;
    struct linear addresses[VECTOR_MAX_STEPS]; /* by operation */
};

static bool follow_transfer(struct lap *lap, const struct jit_step *step, const struct fpa_instruction *in)
{
    unsigned n = in->arm_register, index = lap->loop->operation_count - 1;
    if (n == ARM_PC && in->write_back)
        return false;
    struct linear base = linear_read_base(&lap->integers, step, n);
    struct linear indexed = linear_sum(base, 1, linear_constant((uint32_t)in->offset));
    if (in->write_back)
        linear_write(&lap->integers, n, indexed);
    lap->addresses[index] = in->pre_indexed ? indexed : base;
    lap->loop->operations[index] = (struct vector_operation){
        .action = in->operation == FPA_STF ? VECTOR_STORE : VECTOR_LOAD,
        .to = in->fd,
        .right = in->fd,
        .is_near_code = step->marks & JIT_NEAR_CODE,
    };
    return true;
}

static bool follow_fpa_instruction(struct lap *lap, const struct jit_step *step)
{
    struct vector_loop *loop = lap->loop;
    struct fpa_instruction in;
    if (!fpa_decode(step->in.word, &in) || in.precision > FPA_DOUBLE || in.rounding != FPA_TO_NEAREST ||
        (loop->operation_count > 0 && in.precision != loop->precision))
        return false;
    loop->precision = in.precision;

    struct vector_operation *operation = &loop->operations[loop->operation_count++];
    uint8_t last = in.constant ? VECTOR_CONSTANT + in.fm : in.fm;
    bool is_reversed = fpa_is_reversed(in.operation) || (in.operation == FPA_ADF && last == in.fd);
    *operation = (struct vector_operation){.action = fpa_arithmetic_of(in.operation),
                                           .to = in.fd,
                                           .left = is_reversed ? last : in.fn,
                                           .right = is_reversed ? in.fn : last};
    if (in.operation == FPA_LDF || in.operation == FPA_STF)
        return follow_transfer(lap, step, &in);
    return operation->action != FPA_NOT_ARITHMETIC && operation->action != FPA_SQUARE_ROOT;
}

static bool follow_lap(struct lap *lap, const struct jit_step *head)
{
    linear_start(&lap->integers, &lap->loop->integers);
    for (const struct jit_step *step = head; step != lap->loop->tail; step = step->next) {
        bool follows = step->in.kind == ARM_KIND_COPROCESSOR ? follow_fpa_instruction(lap, step)
                                                             : linear_follow(&lap->integers, step);
        if (!follows)
            return false;
    }
    return linear_finish(&lap->integers, lap->loop->tail->in.condition);
}

/* --- Streams */

static bool joins_stream(const struct vector_stream *stream, struct linear address,
                         struct vector_operation *operation)
{
    struct linear offset = linear_sum(address, -1u, stream->start);
    if (stream->kind == STREAM_STRIDED || !linear_is_constant(&offset) || offset.constant % 4 != 0 ||
        offset.constant + VECTOR_MAX_OFFSET > 2 * VECTOR_MAX_OFFSET)
        return false;
    operation->offset = (int16_t)offset.constant;
    return true;
}

/* The first stream that moves by one value sets the loop's direction. */
static enum stream_kind kind_of(struct vector_loop *loop, const struct linear *stride)
{
    if (!linear_is_constant(stride))
        return STREAM_STRIDED;
    int32_t bytes = (int32_t)stride->constant;
    if (!loop->stride && (bytes == vector_value_size(loop) || bytes == -vector_value_size(loop)))
        loop->stride = bytes;
    return bytes == 0 ? STREAM_FIXED : bytes == loop->stride ? STREAM_DENSE : STREAM_STRIDED;
}

static bool find_stream(struct vector_loop *loop, struct linear address, struct vector_operation *operation)
{
    for (; operation->stream < loop->stream_count; operation->stream++)
        if (joins_stream(&loop->streams[operation->stream], address, operation))
            return true;
    if (loop->stream_count == VECTOR_MAX_STREAMS)
        return false;
    struct linear stride = linear_stride(&loop->integers, &address);
    loop->streams[loop->stream_count++] = (struct vector_stream){address, stride, kind_of(loop, &stride)};
    return true;
}

/* The last store of this lap to the place that it loads from, or NULL. */
static const struct vector_operation *store_before(const struct vector_loop *loop,
                                                   const struct vector_operation *load)
{
    for (const struct vector_operation *operation = load; operation > loop->operations;)
        if ((--operation)->action == VECTOR_STORE && vector_is_same_place(operation, load))
            return operation;
    return NULL;
}

static bool find_streams(struct vector_loop *loop, const struct linear *addresses)
{
    unsigned gathers = 0;
    for (unsigned i = 0; i < loop->operation_count; i++) {
        struct vector_operation *operation = &loop->operations[i];
        if (!vector_is_transfer(operation))
            continue;
        if (!find_stream(loop, addresses[i], operation))
            return false;
        enum stream_kind kind = loop->streams[operation->stream].kind;
        if (operation->action == VECTOR_STORE && kind == STREAM_STRIDED)
            return false;
        if (operation->action == VECTOR_LOAD && store_before(loop, operation))
            operation->action = VECTOR_RELOAD;
        gathers += kind == STREAM_STRIDED;
    }
    return loop->stride && gathers <= (loop->stride > 0 ? VECTOR_MAX_GATHERS : 0);
}

/* --- Totals in memory, such as C[i][j] in a product of matrices */

static bool is_sum(const struct vector_operation *operation)
{
    return operation->action == FPA_ADD || operation->action == FPA_SUBTRACT;
}

static bool updates_cell(const struct vector_loop *loop, const struct vector_operation *store)
{
    if (store - loop->operations < 2)
        return false;
    const struct vector_operation *load = store - 2, *sum = store - 1;
    for (const struct vector_operation *other = loop->operations;
         other < loop->operations + loop->operation_count; other++)
        if (other != load && other != store && vector_is_transfer(other) &&
            vector_is_same_place(other, store))
            return false;
    return load->action == VECTOR_LOAD && vector_is_same_place(load, store) && is_sum(sum) &&
           load->to == store->to && sum->to == store->to && sum->left == store->to && sum->right != store->to;
}

/* Makes one operation of each load, sum and store. No other store may stay in one place. */
static bool find_cells(struct vector_loop *loop)
{
    unsigned cells = 0;
    for (struct vector_operation *store = loop->operations; store < loop->operations + loop->operation_count;
         store++) {
        if (store->action != VECTOR_STORE || loop->streams[store->stream].kind != STREAM_FIXED)
            continue;
        if (++cells > VECTOR_MAX_CELLS || !updates_cell(loop, store))
            return false;
        store->action = store[-1].action;
        store->left = store->right = store[-1].right;
        store->is_in_cell = true;
        memmove(store - 2, store, (loop->operations + loop->operation_count - store) * sizeof *store);
        loop->operation_count -= 2;
        store -= 2;
    }
    return true;
}

/* --- Operands */

static unsigned operands_of(const struct vector_operation *operation)
{
    if (operation->action == VECTOR_LOAD || operation->action == VECTOR_RELOAD)
        return 0;
    return 1u << operation->right | (operation->action <= FPA_DIVIDE) << operation->left;
}

/* Nothing may pass from one lap to the next but a total that no other operation uses. */
static bool classify_operands(struct vector_loop *loop)
{
    for (unsigned i = 0; i < loop->operation_count; i++) {
        const struct vector_operation *operation = &loop->operations[i];
        unsigned reads = operands_of(operation), writes = (operation->action != VECTOR_STORE)
                                                          << operation->to;
        if ((reads | writes) & (loop->accumulators | loop->from_cells) || writes & loop->invariants)
            return false;
        if (operation->is_in_cell)
            loop->from_cells |= writes;
        if (reads & writes & ~loop->temporaries) {
            if (!is_sum(operation) || operation->right == operation->to)
                return false;
            loop->accumulators |= writes;
        }
        loop->invariants |= reads & ~loop->temporaries & ~loop->accumulators;
        if (operation->action == FPA_DIVIDE)
            loop->divisors |= 1u << operation->right;
        loop->temporaries |= writes & ~loop->accumulators;
    }
    bool divides_by_zero = loop->divisors >> VECTOR_CONSTANT & 1;
    return !(loop->divisors & ~loop->invariants) && !divides_by_zero &&
           __builtin_popcount(loop->invariants) <= VECTOR_MAX_INVARIANTS;
}

/* --- The range of values that is safe */

/* Exponents of two. A value that is not zero is from 2^floor to 2^ceiling, and a multiple of 2^grain. */
struct extent {
    int floor, ceiling, grain;
};

static struct extent of_product(struct extent a, struct extent b, int bits)
{
    return (struct extent){a.floor + b.floor, a.ceiling + b.ceiling, a.floor + b.floor - bits};
}

static struct extent of_reciprocal(struct extent a)
{
    return (struct extent){.floor = -a.ceiling, .ceiling = -a.floor};
}

static struct extent of_sum(struct extent a, struct extent b)
{
    int grain = MIN_OF(a.grain, b.grain);
    return (struct extent){grain, MAX_OF(a.ceiling, b.ceiling) + 1, grain};
}

static bool is_safe(const struct vector_loop *loop, int range)
{
    bool is_single = loop->precision == FPA_SINGLE;
    int bits = is_single ? FLT_MANT_DIG : DBL_MANT_DIG, limit = (is_single ? FLT_MAX_EXP : DBL_MAX_EXP) - 2;
    const struct extent loaded = {-range, range + 1, -range - bits}, of_constants = {-1, 4, -1};
    struct extent operands[VECTOR_OPERANDS], results[VECTOR_MAX_STEPS];
    for (unsigned n = 0; n < VECTOR_OPERANDS; n++)
        operands[n] = n < VECTOR_CONSTANT ? loaded : of_constants;

    for (unsigned i = 0; i < loop->operation_count; i++) {
        const struct vector_operation *operation = &loop->operations[i];
        struct extent left = operands[operation->left], right = operands[operation->right], result = right;
        switch (operation->action) {
        case VECTOR_LOAD: result = loaded; break;
        case VECTOR_RELOAD: result = results[store_before(loop, operation) - loop->operations]; break;
        case FPA_ADD:
        case FPA_SUBTRACT: result = of_sum(left, right); break;
        case FPA_MULTIPLY: result = of_product(left, right, bits); break;
        case FPA_DIVIDE: result = of_product(left, of_reciprocal(right), bits); break;
        default: break;
        }
        /* Less than half the last place of the largest number cannot make a total overflow. */
        if (loop->accumulators >> operation->to & 1 || operation->is_in_cell)
            result.ceiling = right.ceiling + bits;
        /* A sum that is too small to be normal is exact. */
        bool may_underflow = operation->action == FPA_MULTIPLY || operation->action == FPA_DIVIDE;
        if (result.ceiling > limit || (may_underflow && result.floor < -limit))
            return false;
        operands[operation->to] = results[i] = result;
    }
    return loaded.ceiling <= limit;
}

/* The widest, a bit at a time. */
static bool find_range(struct vector_loop *loop)
{
    enum { NARROWEST = 16 };
    for (int bit = DBL_MAX_EXP / 2; bit > 0; bit /= 2)
        if (is_safe(loop, loop->range + bit))
            loop->range += bit;
    return loop->range >= NARROWEST;
}

/* --- The whole */

static bool is_plain(const struct jit_step *step)
{
    return !step->guarded_bits && !(step->marks & (JIT_INTERPRETED | JIT_UNALIGNED | JIT_WRAPS));
}

/* Most loops are turned away here, at little cost. */
static const struct jit_step *find_tail(const struct jit_step *head, unsigned *length)
{
    bool uses_fpa = false;
    const struct jit_step *step = head;
    for (*length = 1; step->flow == JIT_FLOW_NEXT; step = step->next, ++*length) {
        uses_fpa |= step->in.kind == ARM_KIND_COPROCESSOR;
        if (!is_plain(step) || step->in.condition != ARM_AL || step->next != step + 1 ||
            step->next->is_join || *length == VECTOR_MAX_STEPS)
            return NULL;
    }
    return uses_fpa && step->flow == JIT_FLOW_BRANCH && is_plain(step) && step->target == head ? step : NULL;
}

bool vector_loop_find(const struct jit_step *head, struct vector_loop *loop)
{
    unsigned length;
    const struct jit_step *tail = find_tail(head, &length);
    if (!tail)
        return false;
    *loop = (struct vector_loop){.tail = tail, .length = length};
    struct lap lap;
    lap.loop = loop;
    return follow_lap(&lap, head) && find_streams(loop, lap.addresses) && find_cells(loop) &&
           classify_operands(loop) && find_range(loop);
}
