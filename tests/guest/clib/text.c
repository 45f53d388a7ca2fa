/* <string.h>, <ctype.h>, <locale.h>, and <stdlib.h>'s conversions. */
#include "check.h"

char *strncpy(char *, const char *, size_t), *strcat(char *, const char *),
    *strncat(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int), *strpbrk(const char *, const char *);
char *strtok(char *, const char *), *setlocale(int, const char *), **localeconv(void);
int strncmp(const char *, const char *, size_t), strcoll(const char *, const char *);
size_t strspn(const char *, const char *), strcspn(const char *, const char *),
    strxfrm(char *, const char *, size_t);
void *memchr(const void *, int, size_t), _memcpy(int *, const int *, size_t), _memset(int *, int, size_t);
int isalnum(int), isalpha(int), iscntrl(int), isdigit(int), isgraph(int), islower(int), isprint(int);
int ispunct(int), isspace(int), isupper(int), isxdigit(int), tolower(int), toupper(int);
long atol(const char *), strtol(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
void atof(const char *), strtod(const char *, char **);
int mblen(const char *, size_t), mbtowc(int *, const char *, size_t), wctomb(char *, int);
int mbstowcs(int *, const char *, size_t), wcstombs(char *, const int *, size_t);
extern unsigned char __ctype[];

enum { LC_CTYPE = 2, LC_ALL = 31 };

static void copying(void)
{
    char text[16];
    CHECK(memset(text, '-', sizeof text) == text && text[15] == '-');
    CHECK(memcpy(text, "abc", 2) == text && memcmp(text, "ab-", 3) == 0);
    CHECK_TEXT(strcpy(text, "abcde"), "abcde");
    CHECK_TEXT((memmove(text + 1, text, 3), text), "aabce");
    CHECK(memcmp(strncpy(text, "xy", 4), "xy\0\0e", 5) == 0);
    CHECK(memcmp(strncpy(text, "12345", 3), "123\0e", 5) == 0);
    CHECK_TEXT(strcat(text, "45"), "12345");
    CHECK_TEXT(strncat(text, "6789", 2), "1234567");
    CHECK(strlen(text) == 7 && strlen("") == 0);
    CHECK(strxfrm(text, "hello", 6) == 5 && strxfrm(text, "longer", 6) == 6 && strcmp(text, "hello") == 0);

    int words[3] = {0}, copy[3] = {7, 7, 7};
    _memset(words, 0x01020304, 8);
    _memcpy(copy, words + 1, 8);
    CHECK(copy[0] == 0x01020304 && copy[1] == 0 && copy[2] == 7);
}

static void searching(void)
{
    const char *text = "one two";
    CHECK(strcmp("a", "c") == -2 && strcmp("\xE9", "a") > 0 && strcoll("b", "a") > 0);
    CHECK(strncmp("abc", "abd", 2) == 0 && strncmp("abc", "abd", 3) < 0 && strncmp("a", "b", 0) == 0);
    CHECK(memcmp("a\0b", "a\0c", 3) < 0);
    CHECK(memchr(text, 't', 7) == text + 4 && !memchr(text, 't', 4));
    CHECK(strchr(text, 'o') == text && strchr(text, 0) == text + 7 && !strchr(text, 'z'));
    CHECK(strrchr(text, 'o') == text + 6 && strpbrk(text, "wt") == text + 4 && !strpbrk(text, "z"));
    CHECK(strspn(text, "eno") == 3 && strcspn(text, "w") == 5);
    CHECK(strstr(text, "two") == text + 4 && strstr(text, "") == text && !strstr(text, "twos"));

    char list[] = ",a,,bc";
    CHECK_TEXT(strtok(list, ","), "a");
    CHECK_TEXT(strtok(NULL, ","), "bc");
    CHECK(!strtok(NULL, ","));
}

static int members(int (*is_member)(int))
{
    int count = 0;
    for (int code = EOF; code < 256; code++)
        count += is_member(code) != 0;
    return count;
}

static void characters(void)
{
    CHECK(members(isalnum) == 62 && members(isalpha) == 52 && members(iscntrl) == 33 &&
          members(isdigit) == 10);
    CHECK(members(isgraph) == 94 && members(islower) == 26 && members(isprint) == 95 &&
          members(ispunct) == 32);
    CHECK(members(isspace) == 6 && members(isupper) == 26 && members(isxdigit) == 22);
    CHECK(__ctype['A'] == 0x90 && __ctype[' '] == 0x05 && __ctype['7'] == 0x20 && __ctype[EOF] == 0);
    CHECK(tolower('Q') == 'q' && toupper('q') == 'Q' && toupper('{') == '{' && tolower(EOF) == EOF);

    CHECK_TEXT(setlocale(LC_ALL, NULL), "=0,0,0,0,0");
    CHECK(!setlocale(LC_ALL, "Atlantis") && toupper(0xE9) == 0xE9);
    CHECK_TEXT(setlocale(LC_CTYPE, "ISO8859-1"), "UK");
    char mixture[32];
    strcpy(mixture, setlocale(LC_ALL, NULL));
    CHECK(toupper(0xE9) == 0xC9 && toupper(0xFF) == 0xFF && toupper(0xDF) == 0xDF && __ctype[0xC9] == 0x10);
    CHECK(setlocale(LC_ALL, "C") && !isalpha(0xE9) && setlocale(LC_ALL, mixture) && isalpha(0xE9));
    CHECK(strcmp(localeconv()[0], ".") == 0 && *localeconv()[9] == '\0' && ((char *)localeconv())[47] == 255);

    int wide[4];
    char narrow[4];
    CHECK(mblen("a", 1) == 1 && mblen("", 1) == 0 && mbtowc(wide, "\xE9", 1) == 1 && wide[0] == 0xE9);
    CHECK(wctomb(narrow, 'z') == 1 && narrow[0] == 'z' && wctomb(narrow, 256) == -1);
    CHECK(mbstowcs(wide, "ab", 4) == 2 && wide[1] == 'b' && wide[2] == 0);
    CHECK(wcstombs(narrow, wide, 4) == 2 && strcmp(narrow, "ab") == 0);
}

static void numbers(void)
{
    char *end;
    CHECK(atoi(" -42x") == -42 && atol("+7") == 7);
    CHECK(strtol("0x1Fg", &end, 0) == 31 && *end == 'g' && strtol("0xg", &end, 16) == 0 && *end == 'x');
    CHECK(strtol(" -", &end, 10) == 0 && *end == ' ' && strtoul("-1", NULL, 10) == 0xFFFFFFFF);
    CHECK_ERRNO(strtol("-2147483648", NULL, 10) == -2147483647 - 1, 0);
    CHECK_ERRNO(strtol("-2147483649", NULL, 10) == -2147483647 - 1, ERANGE);
    CHECK_ERRNO(strtoul("4294967296", NULL, 10) == 0xFFFFFFFF, ERANGE);
    CHECK(RETURNS(atof("0.1"), 0.1) && RETURNS(strtod("-2.5e3e", &end), -2500) && *end == 'e');
    CHECK_ERRNO(RETURNS(strtod("1e999", NULL), __DBL_MAX__), ERANGE);
    CHECK_TEXT(strerror(EDOM), "EDOM - function argument out of range");

    int first = rand(), second = rand();
    srand(1);
    CHECK(first != second && first >= 0 && rand() == first);
    srand(2);
    CHECK(rand() != first);
}

int main(void)
{
    copying();
    searching();
    characters();
    numbers();
    return failures;
}
