/* <kernel.h>, signals, allocation, the environment and other programs. */
#include "common.h"

#include <setjmp.h>
#include <signal.h>

#include "kernel.h"

static void show(const char *name, int result)
{
    _kernel_oserror *error = _kernel_last_oserror();
    printf("%s, error %x", name, error ? error->errnum : 0);
    show_result(result);
}

#define SHOW(call) show(#call, (int)(call))

static void files(void)
{
    _kernel_osfile_block file;
    _kernel_osgbpb_block transfer;
    char bytes[8];
    int handle = _kernel_osfind(0x80, "file");
    SHOW(_kernel_osbput('a', handle));
    SHOW(_kernel_osargs(0, handle, 0));
    SHOW(_kernel_osargs(1, handle, below(3)));
    SHOW(_kernel_osbget(handle));
    SHOW(_kernel_osargs(5, handle, 0));
    transfer.dataptr = strcpy(bytes, "1234567");
    transfer.nbytes = below(8);
    transfer.fileptr = 0;
    SHOW(_kernel_osgbpb(1 + below(4), handle, &transfer));
    show(bytes, transfer.nbytes * 100 + transfer.fileptr);
    SHOW(_kernel_osfind(0, (char *)handle));
    SHOW(_kernel_osbget(handle));
    SHOW(_kernel_osbput(0, handle));
    SHOW(_kernel_osargs(2, handle, 0));
    SHOW(_kernel_osgbpb(4, handle, &transfer));
    SHOW(_kernel_osfind(below(2) ? 0x40 : 0x48, "absent"));
    SHOW(_kernel_osfile(17, "file", &file) * 100 + file.start);
    SHOW(_kernel_osfile(below(2) ? 6 : 255, "absent", &file));
}

static void calls(void)
{
    enum { CARRY = 1 << 16 }; /* these calls leave it as ansilib happened to have it */
    _kernel_swi_regs regs;
    char text[12];
    int carry = 2, block[2];
    regs.r[0] = 10;
    regs.r[1] = (int)random_text(text, "12&F_z", 4);
    SHOW(_kernel_swi(0x21, &regs, &regs) ? -1 : regs.r[2]);
    regs.r[0] = 0;
    SHOW(_kernel_swi_c(below(2) ? 0x2C : 0x5FFC0, &regs, &regs, &carry) != NULL);
    SHOW(carry);
    SHOW(_kernel_osbyte(1, below(256), 0) & ~CARRY);
    SHOW(_kernel_osbyte(below(2) ? 0 : 99, 0, 0) & ~CARRY);
    SHOW(_kernel_osword(3, block) >= 0);
    SHOW(_kernel_oswrch('!'));
    SHOW(_kernel_oscli(below(2) ? "Echo" : "Absent"));
    SHOW(_kernel_hostos());
    SHOW(_kernel_fpavailable());
    SHOW(_kernel_escape_seen());
}

static void variables(void)
{
    static const char *const names[] = {"Test$One", "Test$Two", "Test$*"};
    char value[40], *text;
    unsigned size;
    const char *name = names[below(2)];
    SHOW(_kernel_setenv(name, random_text(value, "ab <>|7", 12)) != NULL);
    name = ANY(names);
    text = getenv(name);
    show_text(text);
    show("getenv", 0);

    size = 1 + below(16);
    if (!text || strlen(text) != size) /* or ansilib puts the terminator beyond the buffer */
        show(_kernel_getenv(name, value, size) ? "_kernel_getenv" : value, 0);
}

static jmp_buf place;
static int caught;

static void note_signal(int number)
{
    caught = number;
}

static void leave(int number)
{
    longjmp(place, number);
}

static int kind_of(void (*handler)(int))
{
    errno = 0; /* C has signal set it, but ansilib's does not */
    return handler == SIG_DFL ? 0 : handler == SIG_IGN ? 1 : handler == SIG_ERR ? 2 : 3;
}

static void trap(int which)
{
    static volatile int zero;
    static volatile double large = 1e300;
    static const int undefined[] = {0xE7F000F0};
    void (*volatile function)(void) = (void (*)(void))undefined;
    _kernel_swi_regs regs;
    switch (which) {
    case 0: zero = 1 / zero; break;
    case 1: large = large / zero; break;
    case 2: large = large * large; break;
    case 3: large = zero / (double)zero; break;
    case 4: zero = (int)large; break;
    case 5: zero = *(int *)0x3F00000; break;
    case 6: function(); break;
    default: _kernel_swi(0x8005FFC0, &regs, &regs);
    }
}

static void signals(void)
{
    int number = (int)below(13) - 1;
    printf("%d: ", number);
    caught = 0;
    if (below(2))
        SHOW(kind_of(signal(number, note_signal)));
    else
        SHOW(kind_of(signal(number, SIG_IGN)));
    SHOW(raise(number));
    SHOW(caught);
    SHOW(kind_of(signal(number, SIG_DFL)));

    for (number = SIGFPE; number <= SIGOSERROR; number++)
        signal(number, leave);
    caught = below(8);
    if ((number = setjmp(place)) == 0)
        trap(caught);
    printf("%d: ", caught);
    show("trap", number);
    if ((number = setjmp(place)) == 0)
        leave(below(3));
    show("longjmp", number);
}

static void allocation(void)
{
    static const unsigned sizes[] = {0, 1, 7, 100, 5000, 100000, 0xFFF000}; /* 64M kills ansilib */
    unsigned size = ANY(sizes), count = ANY(sizes);
    char *block = malloc(size), *moved;
    printf("%x %x: ", size, count);
    show("malloc", block != NULL);
    if (block && size)
        *block = 'x';
    moved = realloc(block, count);
    printf("%x %x: ", size, count);
    show("realloc", moved ? (block && size && count ? *moved : 1) : 0);
    free(moved || !count ? moved : block);
    count = below(size > 100000 ? 2 : 4);
    block = calloc(count, size);
    printf("%x %x: ", size, count);
    show("calloc", block ? 1 + (size && count ? block[size - 1] : 0) : 0);
    free(block);
}

static void farewell(void)
{
    printf("farewell\n");
}

static void programs(const char *self)
{
    static const char *const tails[] = {"exit 3",
                                        "return 200",

                                        "_exit 4",
                                        "abort",
                                        "words a \"b c\" \"\" d\\\"e",
                                        "words \"a\\\"b\" \"c\\\\\"",
                                        "words >file a",
                                        "words <absent",
                                        "words \"open",
                                        "words a>b 2>&1",
                                        "signal 6",
                                        "signal 8"};
    char command[80];
    int i;
    SHOW(system(NULL));
    SHOW(system("Echo built in"));
    SHOW(system("Absent"));
    SHOW(system("Error 7 Refused"));
    for (i = 0; i < COUNT(tails); i++) {
        sprintf(command, "%s %s", self, tails[i]);
        printf("%s: ", tails[i]);
        show("system", system(command));
    }
}

extern void _exit(int);

static int child(int argc, char **argv)
{
    int i;
    atexit(farewell);
    for (i = 2; i < argc; i++)
        show_text(argv[i]);
    if (strcmp(argv[1], "exit") == 0)
        exit(atoi(argv[2]));
    if (strcmp(argv[1], "_exit") == 0)
        _exit(atoi(argv[2]));
    if (strcmp(argv[1], "abort") == 0)
        signal(SIGABRT, SIG_IGN), abort();
    if (strcmp(argv[1], "signal") == 0)
        freopen("errors", "w", stderr), raise(atoi(argv[2]));
    return strcmp(argv[1], "return") == 0 ? atoi(argv[2]) : 0;
}

int main(int argc, char **argv)
{
    int i;
    setvbuf(stdout, NULL, _IONBF, 0);
    if (argc > 1)
        return child(argc, argv);
    programs(argv[0]);
    for (i = 0; i < 100; i++) {
        files();
        calls();
        variables();
        signals();
        allocation();
    }
    return 0;
}
