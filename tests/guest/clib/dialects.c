/*
 * What the programs in versus/ showed of Acorn's library. It is built twice: with -DC99=0 it is a client that
 * gets Acorn's answers, and with -DC99=1 and the later chunks it is one that gets C99's where they differ.
 */
#include "check.h"

void pow(real, real), atan2(real, real), exp(real), strtod(const char *, char **), atof(const char *);
char *setlocale(int, const char *), **localeconv(void);
int strcoll(const char *, const char *), ispunct(int), isspace(int);
size_t strxfrm(char *, const char *, size_t), strftime(char *, size_t, const char *, int *), mktime(int *);

enum { LC_COLLATE = 1, LC_MONETARY = 4, LC_ALL = 31, READ_CATALOGUE = 17, TEXT = 0xFFF, DATA = 0xFFD };

#define R real_of
#define LARGEST __DBL_MAX__

static char text[80];

static void formats(void)
{
    sprintf(text, "%#x %#.2o %g %.3hp", 0, 1, R(-0.0), (void *)0x12345);
    CHECK_TEXT(text, C99 ? "0 01 -0 00012345" : "0x0 001 0 00012345");

    int number;
    CHECK(sscanf("-", "%d", &number) == 0 && sscanf("+.", "%f", &number) == 0 &&
          sscanf(" ", "%d", &number) == EOF);
    CHECK(sscanf("0x,", "%x", &number) == 0 && sscanf("ab", "%3c", text) == EOF &&
          sscanf("", "%[a]", text) == EOF);
    CHECK(sscanf(",7", "%[^,],%d", text, &number) == (C99 ? 0 : 2));

    CHECK(RETURNS(strtod("0x10", NULL), C99 ? 16 : 0) && RETURNS(strtod("-0", NULL), C99 ? -0.0 : 0));
    CHECK_ERRNO(atoi("99999999999") == 0x7FFFFFFF && RETURNS(atof("1e999"), LARGEST), 0);
}

static void numbers(void)
{
    CHECK_ERRNO(RETURNS(atan2(R(0), R(0)), -LARGEST), EDOM);
    CHECK_ERRNO(RETURNS(pow(R(0), R(-1)), -LARGEST), EDOM);
    CHECK_ERRNO(RETURNS(pow(R(-10), R(999)), LARGEST), ERANGE);
    CHECK_ERRNO(RETURNS(exp(R(-720)), 0) != C99, C99 ? 0 : ERANGE);

    unsigned first = rand(), sum = 0;
    srand(42);
    for (int i = 0; i < 200; i++)
        sum += rand();
    CHECK(first == 1447534768 && sum == 0x19615592);
}

static void locales(void)
{
    int tm[9] = {5, 4, 15, 2, 0, 101};
    CHECK(mktime(tm) == 978447845 && tm[8] == (C99 ? 0 : -1));
    strftime(text, sizeof text, "%c|%x|%p|%Z", tm);
    CHECK_TEXT(text,
               C99 ? "Tue Jan  2 15:04:05 2001|01/02/01|PM|GMT" : "02 Jan 2001 15:04:05|02 Jan 2001|PM|");
    CHECK_TEXT(setlocale(LC_ALL, NULL), C99 ? "C" : "=0,0,0,0,0");
    CHECK(!setlocale(LC_ALL, "POSIX") != C99 && strcoll("a", "B") > 0);

    CHECK_TEXT(setlocale(LC_COLLATE | LC_MONETARY, ""), "UK");
    CHECK_TEXT(setlocale(LC_ALL, NULL), "=1,0,1,0,0");
    CHECK(strcoll("a", "B") < 0 && strcmp(localeconv()[3], "GBP ") == 0 && *localeconv()[1] == '\0');
    CHECK(strxfrm(text, "a", 40) < 40 && strxfrm(text + 40, "B", 40) < 40 && strcmp(text, text + 40) < 0);

    CHECK(setlocale(LC_ALL, "UK") && *localeconv()[1] == ',' && ispunct(0x8C) && isspace(0xA0));
    strftime(text, sizeof text, "%c|%x|%p|%Z", tm);
    CHECK_TEXT(text, "15:04:05 02-Jan-2001|02-Jan-2001|pm|GMT");
}

static int type_after(const char *name, const char *mode)
{
    int block[4];
    FILE *file = fopen(name, mode);
    fputs("abc", file);
    fclose(file);
    _kernel_osfile(READ_CATALOGUE, name, block);
    return block[0] >> 8 & 0xFFF;
}

static void files(void)
{
    CHECK(type_after("data", "wb") == DATA && type_after("data", "w") == DATA &&
          type_after("log", "ab") == DATA);
    CHECK(type_after("words", "w") == TEXT && type_after("words", "wb") == TEXT);
    CHECK(remove("data") == 0 && remove("data") == 1 && rename("data", "other") == 1 && remove("log") == 0);

    FILE *file = fopen("words", "a+");
    CHECK(ftell(file) == 3 && setvbuf(file, NULL, 5, 0) == 1 && !fgets(text, 1, file) != C99);
    CHECK(fseek(file, -1, SEEK_SET) == 2 && ferror(file) && fclose(file) == 0);

    FILE *many[30];
    int count = 0;
    while (count < 30 && (many[count] = tmpfile()))
        count++;
    CHECK(count == (C99 ? 30 : 13) && fputc('x', many[count - 1]) == 'x' && fclose(many[count - 1]) == 0);
    fputs("closed by exit", fopen("last", "w"));
}

int main(void)
{
    formats();
    numbers();
    locales();
    files();
    return failures;
}
