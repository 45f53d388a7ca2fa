/* <string.h>, <ctype.h>, <locale.h>, multibyte characters, sorting and searching. */
#include "common.h"

#include <ctype.h>
#include <locale.h>

#define LETTERS "aabAB, \xE9\xC9"

static char first[32], second[16];

static void show(const char *name, int result)
{
    printf("%s", name);
    show_text(second);
    show_bytes(first, 20);
    show_result(result);
}

static int place(const void *pointer)
{
    return pointer ? (const char *)pointer - first : -1;
}

static int sign(int order)
{
    return (order > 0) - (order < 0);
}

static void strings(void)
{
    int limit = below(8), letter = LETTERS[below(sizeof LETTERS)];
    char *token;
    memset(first, '#', sizeof first);
    random_text(first, LETTERS, 8);
    random_text(second, LETTERS, 3);
    show("strcmp", strcmp(first, second));
    show("strncmp", strncmp(first, second, limit));
    show("memcmp", memcmp(first, second, limit > 0));
    show("strchr", place(strchr(first, letter)));
    show("strrchr", place(strrchr(first, letter)));
    show("memchr", place(memchr(first, letter, limit)));
    show("strstr", place(strstr(first, second)));
    show("strpbrk", place(strpbrk(first, second)));
    show("strspn", strspn(first, second));
    show("strcspn", strcspn(first, second));
    show("strlen", strlen(first));
    show("strcat", place(strcat(first, second)));
    show("strncat", place(strncat(first, second, limit)));
    show("memmove", place(memmove(first + limit / 2, first + 2, 16)));
    for (token = strtok(first, second); token; token = strtok(NULL, second))
        show("strtok", place(token));
    show("strncpy", place(strncpy(first, second, limit)));
    show("strcpy", place(strcpy(first, second)));
    show("memset", place(memset(first, letter + 256, limit)));
}

static void collation(void)
{
    char keys[2][64];
    memset(first, 0, sizeof first);
    random_text(first, LETTERS, 3);
    random_text(second, LETTERS, 3);
    show("strcoll", sign(strcoll(first, second)));
    if (setlocale(LC_COLLATE, NULL)[1] !=
        '0') /* ansilib gives the territory its arguments the wrong way round */
        return;
    show("strxfrm", strxfrm(keys[0], first, sizeof keys[0]));
    strxfrm(keys[1], second, sizeof keys[1]);
    show("strxfrm's order", sign(strcmp(keys[0], keys[1])));
}

static void classes(void)
{
    static int (*const functions[])(int) = {isalnum, isalpha, iscntrl, isdigit,  isgraph, islower, isprint,
                                            ispunct, isspace, isupper, isxdigit, tolower, toupper};
    int code, i;
    for (code = 0; code < 256; code++) {
        for (i = 0; i < COUNT(functions); i++) {
            printf("class %d of %d", i, code);
            show_result(functions[i](code));
        }
    }
}

static void conventions(void)
{
    struct lconv *table = localeconv();
    char **string;
    printf("localeconv");
    for (string = &table->decimal_point; string <= &table->negative_sign; string++)
        show_text(*string);
    show_bytes(&table->int_frac_digits, 8);
    show_result(0);
}

static void locales(void)
{
    static const char *const names[] = {"C",         "C",     "",     "UK",         "uk",
                                        "ISO8859-1", "POSIX", "Mars", "=1,0,1,0,1", NULL};
    static const int categories[] = {LC_ALL,     LC_ALL,  LC_COLLATE, LC_CTYPE, LC_MONETARY,
                                     LC_NUMERIC, LC_TIME, 3,          0,        32};
    const char *name = ANY(names);
    int category = ANY(categories);
    printf("setlocale %d", category);
    show_text(name);
    show_text(setlocale(category, name));
    show_result(isupper(0xC9));
    conventions();
    collation();
    collation();
}

static void multibyte(void)
{
    wchar_t wide[8];
    int limit = below(6);
    memset(wide, 0, sizeof wide);
    memset(first, '#', sizeof first);
    random_text(second, LETTERS, 4);
    show("mblen", mblen(below(8) ? second : NULL, limit));
    show("mbtowc", mbtowc(wide, below(8) ? second : NULL, limit));
    show("mbstowcs", mbstowcs(wide, second, limit));
    wide[below(8)] |= 0x100;
    show("wctomb", wctomb(below(8) ? first : NULL, wide[0]));
    show("wcstombs", wcstombs(first, wide, below(6)));
}

static int compare(const void *left, const void *right)
{
    return *(const char *)left - *(const char *)right;
}

static void sorting(void)
{
    char *found;
    memset(first, 0, sizeof first);
    random_text(first, "abcdefghijklmnop", 20);
    random_text(second, "aeiq", 1);
    qsort(first, strlen(first), 1, compare);
    found = bsearch(second, first, strlen(first), 1, compare);
    show("qsort and bsearch", place(found));
}

int main(void)
{
    int i;

    for (i = 0; i < 300; i++) {
        strings();
        multibyte();
        sorting();
        locales();
    }
    setlocale(LC_ALL, "UK");
    classes();
    setlocale(LC_ALL, "C");
    classes();
    return 0;
}
