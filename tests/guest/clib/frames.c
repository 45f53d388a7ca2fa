/* Stack extension, unwinding, traps and signals. It is linked with frames.s. */
#include "check.h"

typedef int recursion(int, int (*)(void));
recursion small_frames, large_frames, small_kernel_frames, large_kernel_frames;
int moved_arguments(int, int, int, int, int), moved_frames(int), counted(void), interrupts(void);
void fail_in_other_language(void);
int load_in_other_language(int), x$divide(int, int), other_trap(int, int *);
stack_chunk *tail_calls(int);
void unwind_once(unwind_block *, char **), other_finalise(void), entry_185(void),
    event_in_other_language(int, int);
void *_rd1chk(void *), *_rd2chk(void *), *_rd4chk(void *), *_wr1chk(void *), *_wr2chk(void *),
    *_wr4chk(void *);
extern int _interrupts_off[2];

enum { NOWHERE = 0x1F00000, ENABLE_EVENT = 14, SET_ESCAPE = 125, USER_EVENT = 9, OS_GENERATE_EVENT = 0x22 };

static jmp_buf way_out;
static stack_chunk *root, *deepest;
static int chunks_held, last_signal;

static int chunks_after(const stack_chunk *chunk)
{
    return chunk->next ? 1 + chunks_after(chunk->next) : 0;
}

static int note_chunk(void)
{
    deepest = _kernel_current_stack_chunk();
    return deepest->mark == 0xF60690FF && deepest->previous->next == deepest;
}

static int jump_out(void)
{
    longjmp(way_out, 1);
    return 0;
}

static void *counting_malloc(size_t size)
{
    chunks_held++;
    return malloc(size);
}

static void counting_free(void *chunk)
{
    chunks_held--;
    free(chunk);
}

static void extension(void)
{
    root = _kernel_current_stack_chunk();
    CHECK(root->mark == 0xF60690FF && root->size == 32 * 1024 && !root->previous && !root->next);
    CHECK(small_frames(10000, note_chunk) == 50005001 && deepest != root && chunks_after(root) == 1);
    CHECK(large_frames(20, note_chunk) == 211 && _kernel_current_stack_chunk() == root);
    CHECK(small_kernel_frames(2000, note_chunk) == 2001001 && large_kernel_frames(200, note_chunk) == 20101);
    CHECK(moved_arguments(5000, 0, 0, 0, 3) == 15000 && moved_frames(5000) == 5000);
    CHECK(tail_calls(1000)->previous == root && _kernel_current_stack_chunk() == root);
    if (!setjmp(way_out))
        small_frames(10000, jump_out);
    CHECK(_kernel_current_stack_chunk() == root && chunks_after(root) == 1);

    _kernel_register_allocs(counting_malloc, counting_free);
    CHECK(small_frames(10000, note_chunk) == 50005001 && chunks_held == 0);
    CHECK(deepest->deallocate == counting_free);
    _kernel_register_allocs(NULL, NULL);
}

static void unwinding(void)
{
    unwind_block block = {0};
    char *language = NULL;
    unwind_once(&block, &language);
    CHECK(block.variables[1] == 55 && block.floating[0] == 0x4001 && block.floating[1] == (int)0xA0000000);
    CHECK(strcmp(_kernel_procname(block.pc), "unwind_once") == 0 && strcmp(language, "C") == 0);
    CHECK(strcmp(_kernel_language((int)load_in_other_language), "Other") == 0 && !_kernel_language(0x100));
    block.fp = 0;
    CHECK(_kernel_unwind(&block, &language) == 0);
    block.fp = NOWHERE;
    CHECK(_kernel_unwind(&block, &language) < 0);
    CHECK(counted() == 0x101 && counted() == 0x202 && interrupts() == 3);
}

static void note_signal(int number)
{
    last_signal = number;
}

static void leave_by_jump(int number)
{
    longjmp(way_out, number);
}

#define CHECK_SIGNAL(action, number)                                                                         \
    do {                                                                                                     \
        signal(number, leave_by_jump);                                                                       \
        last_signal = setjmp(way_out);                                                                       \
        if (!last_signal)                                                                                    \
            action;                                                                                          \
        check(last_signal == (number), #action, __LINE__);                                                   \
    } while (0)

static void signals(void)
{
    CHECK(signal(SIGUSR1, note_signal) == SIG_DFL && raise(SIGUSR1) == 0 && last_signal == SIGUSR1);
    CHECK(signal(SIGUSR1, SIG_IGN) == SIG_DFL && raise(SIGUSR1) == 0 && signal(SIGUSR1, SIG_DFL) == SIG_IGN);
    CHECK_ERRNO(signal(11, note_signal) == SIG_ERR, ESIGNUM);
    CHECK(raise(0) != 0);
    CHECK(signal(SIGTERM, __ignore_signal_handler) && raise(SIGTERM) == 0 && raise(SIGTERM) == 0);
    CHECK(signal(SIGTERM, SIG_IGN) == SIG_IGN && raise(SIGTERM) == 0);

    signal(SIGINT, note_signal);
    CHECK(!_kernel_escape_seen() && _kernel_osbyte(SET_ESCAPE, 0, 0) >= 0);
    CHECK(_kernel_escape_seen() && last_signal == SIGINT && !_kernel_escape_seen());
    _interrupts_off[0] = 1;
    CHECK(_kernel_osbyte(SET_ESCAPE, 0, 0) >= 0 && _kernel_escape_seen() && _interrupts_off[1] == SIGINT);
    _interrupts_off[0] = 0;
}

static void traps(void)
{
    CHECK_SIGNAL(x$divide(0, 1), SIGFPE);
    CHECK_TEXT(_kernel_last_oserror()->text, "Divide by zero");
    CHECK_SIGNAL(__asm__(".word 0xEE008189, 0xEE400188"), SIGFPE); /* MVFD F0,#1; DVFD F0,F0,#0 */
    CHECK_SIGNAL(*(volatile int *)NOWHERE = 0, SIGSEGV);
    CHECK_SIGNAL(strlen((char *)NOWHERE), SIGSEGV);
    CHECK_SIGNAL(((void (*)(void))NOWHERE)(), SIGILL);
    CHECK_SIGNAL(__asm__(".word 0xE7F000F0"), SIGILL);
    CHECK_SIGNAL(__asm__("swi 0x5FFC0"), SIGOSERROR);
    CHECK_SIGNAL(entry_185(), SIGOSERROR);
    CHECK_TEXT(_kernel_last_oserror()->text, "SharedCLibrary has no entry 185 in chunk 2");
    for (int round = 0; round < 2; round++)
        CHECK_SIGNAL(large_kernel_frames(-1, NULL), SIGSTAK);

    char *word = (char *)&last_signal;
    CHECK(_rd1chk(word + 1) == word + 1 && _rd2chk(word + 2) == word + 2 && _rd4chk(word) == word);
    CHECK(_wr1chk(word + 1) == word + 1 && _wr2chk(word + 2) == word + 2 && _wr4chk(word) == word);
    CHECK_SIGNAL(_rd4chk(word + 2), SIGSEGV);
    CHECK_SIGNAL(_wr1chk(NULL), SIGSEGV);
}

static int failures_stepped_over;

/* Steps over a failure; or mends the load and has it tried again; or, for the next address, jumps out. */
int other_trap(int code, int *registers)
{
    static const int mended = 99;
    if ((registers[15] & 0x3FFFFFC) == (int)fail_in_other_language + 4 * failures_stepped_over) {
        failures_stepped_over++;
        registers[15] += 4;
        return 1;
    }
    if (registers[0] != NOWHERE) {
        _kernel_exittraphandler();
        longjmp(way_out, code);
    }
    registers[0] = (int)&mended;
    return 1;
}

static int fast_events, events;

void other_fast_event(const int *registers)
{
    fast_events += registers[1];
}

int other_event(int number, const int *registers)
{
    events += number == USER_EVENT ? registers[1] : 0;
    return 1;
}

/* Only the language that was interrupted hears of an event at leisure. */
static void user_events(void)
{
    _kernel_osbyte(ENABLE_EVENT, USER_EVENT, 0);
    event_in_other_language(USER_EVENT, 5);
    _swi(OS_GENERATE_EVENT, 3, USER_EVENT, 100);
    CHECK(fast_events == 105 && events == 5);
}

void other_finalise(void)
{
    _kernel_oswrch('F');
}

int main(void)
{
    extension();
    unwinding();
    signals();
    traps();
    user_events();
    fail_in_other_language();
    CHECK(failures_stepped_over == 2 && load_in_other_language(NOWHERE) == 99);
    int code = setjmp(way_out);
    if (!code)
        load_in_other_language(NOWHERE + 4);
    CHECK(code == (int)0x80000002 && load_in_other_language(NOWHERE) == 99);
    return failures;
}
