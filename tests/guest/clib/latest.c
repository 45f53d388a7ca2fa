/*
 * Chunk 9, and the static constructors and destructors that came with it. Its argument says how to end.
 * Run it with SOURCE_DATE_EPOCH=1000000000 and --deterministic.
 */
#include "check.h"

typedef long long wide;
wide atoll(const char *), imaxabs(wide), _ftello64(FILE *);
typedef wide conversion(const char *, char **, int);
conversion strtoll, strtoull, strtoimax, strtoumax;
void imaxdiv(wide *, wide, wide), strtof(const char *, char **), strtod(const char *, char **), log2(real);
int isblank(int), timespec_get(unsigned *, int), _vswi(int, unsigned, guest_va_list);
os_error *_vswix(int, unsigned, guest_va_list);
FILE *_fopen64(const char *, const char *), *_freopen64(const char *, const char *, FILE *),
    *_tmpfile64(void);
int _fgetpos64(FILE *, wide *), _fsetpos64(FILE *, const wide *), _fseeko64(FILE *, wide, int);
void *aligned_alloc(size_t, size_t), _Exit(int), quick_exit(int);
int at_quick_exit(void (*)(void)), _clib_at_destruction(void (*)(void));
void __assert2(const char *, const char *, const char *, int);

enum { EILSEQ = 4, EOVERFLOW };

#define SAYS(name, ...)                                                                                      \
    __VA_ARGS__ static void name(void)                                                                       \
    {                                                                                                        \
        printf(#name " ");                                                                                   \
    }

SAYS(constructor, __attribute__((constructor)))
SAYS(destructor, __attribute__((destructor)))
SAYS(usual)
SAYS(quick)
SAYS(last)

static void numbers(void)
{
    char *end, text[40];
    wide result[2];
    CHECK(atoll(" -5000000000") == -5000000000 && strtoimax("0x100000000z", &end, 0) == 1LL << 32 &&
          *end == 'z');
    CHECK_ERRNO(strtoll("-9223372036854775809", NULL, 10) == -__LONG_LONG_MAX__ - 1, ERANGE);
    CHECK(strtoull("-2", NULL, 10) == -2 && strtoumax("zzzzzzz", NULL, 36) == 78364164095);
    imaxdiv(result, -50000000001, 10);
    CHECK(result[0] == -5000000000 && result[1] == -1 && imaxabs(result[0]) == 5000000000);
    CHECK(RETURNS(strtof("0.1", NULL), 0.1f) && RETURNS(strtod("-0x1.8p1", NULL), -3));
    CHECK_ERRNO(RETURNS(strtof("1e39", NULL), __builtin_inf()), ERANGE);
    CHECK(isblank('\t') && isblank(' ') && !isblank('\n') && !isblank(EOF));

    real infinite, three;
    int word[3], smile[] = {0x263A, 0};
    CHECK(sscanf("INFINITY 0x.Cp2 hi", "%lf %la %ls", &infinite, &three, word) == 3);
    CHECK(sprintf(text, "%F %a %3ls|%-2lc|", infinite, three, word, 'x') == 20);
    CHECK_TEXT(text, "INF 0x1.8p+1  hi|x |");
    CHECK_ERRNO(sprintf(text, "%ls", smile) < 0, EILSEQ);
}

static void large_files(void)
{
    wide far = 0xC0000000, position = 0;
    FILE *file = _freopen64("large", "r", _fopen64("large", "w"));
    CHECK(_fsetpos64(file, &far) == 0 && _fseeko64(file, 5, SEEK_CUR) == 0 && _ftello64(file) == far + 5);
    CHECK(_fgetpos64(file, &position) == 0 && position == far + 5);
    CHECK_ERRNO(ftell(file) == -1, EOVERFLOW);
    CHECK_ERRNO(_fseeko64(file, 1LL << 32, SEEK_SET) != 0, EOVERFLOW);
    CHECK(fclose(file) == 0 && fclose(_tmpfile64()) == 0);
    CHECK(!fopen("large", "w+bx") && remove("large") == 0 && fclose(fopen("large", "wx")) == 0);
}

static void services(void)
{
    unsigned now[2];
    CHECK(timespec_get(now, 1) == 1 && now[0] - 1000000000 < 10 && now[1] < 1000000000 &&
          !timespec_get(now, 2));

    enum {
        OS_READ_UNSIGNED = 0x21,
        R0_AND_R1_IN = 3,
        R1_IS_BLOCK = 0x1801,
        R2_OUT = 1 << 29,
        R2_BACK = 2 << 16
    };
    int value = 0, arguments[] = {10, (int)"&7B", (int)&value}, with_block[] = {10, '7' << 8 | '4'};
    CHECK(!_vswix(OS_READ_UNSIGNED, R0_AND_R1_IN | R2_OUT, (guest_va_list){(char *)arguments}) &&
          value == 123);
    CHECK(_vswi(OS_READ_UNSIGNED, R1_IS_BLOCK | R2_BACK, (guest_va_list){(char *)with_block}) == 47);

    for (size_t alignment = 1; alignment <= 4096; alignment *= 2) {
        char *block = aligned_alloc(alignment, 24);
        CHECK(block && ((size_t)block & (alignment - 1)) == 0);
        free(realloc(memset(block, 0xFF, 24), 100));
    }
    CHECK(!aligned_alloc(24, 24) && !aligned_alloc(0, 8));
}

int main(int argc, char **argv)
{
    _clib_at_destruction(last);
    atexit(usual);
    at_quick_exit(quick);
    const char *ending = argv[argc - 1];
    if (strcmp(ending, "quick_exit") == 0)
        quick_exit(3);
    if (strcmp(ending, "_Exit") == 0)
        _Exit(4);
    if (strcmp(ending, "assert") == 0)
        __assert2("x > 0", "mean", "c.sums", 12);
    if (strcmp(ending, "pole") == 0)
        log2(0);
    numbers();
    large_files();
    services();
    return failures;
}
