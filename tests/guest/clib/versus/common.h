/*
 * For the programs here, which Acorn's cc compiles, so they are C90. Each makes a seeded series of calls and
 * prints a line for each. Linked with Acorn's ansilib and with the stubs, it should print the same.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define ANY(array) ((array)[below(COUNT(array))])

static unsigned seed = 1;

static unsigned random_word(void)
{
    seed ^= seed << 13;
    seed ^= seed >> 17;
    return seed ^= seed << 5;
}

static unsigned below(unsigned limit)
{
    return (random_word() >> 4) % limit;
}

/* Up to `most` characters of the alphabet. */
static char *random_text(char *text, const char *alphabet, unsigned most)
{
    unsigned length = below(most + 1), i;
    for (i = 0; i < length; i++)
        text[i] = alphabet[below(strlen(alphabet))];
    text[length] = '\0';
    return text;
}

static void show_bytes(const void *bytes, unsigned length)
{
    const unsigned char *at = bytes;
    for (; length > 0; length--, at++)
        printf(*at >= ' ' && *at <= '~' ? "%c" : "<%02x>", *at);
}

static void show_text(const char *text)
{
    printf(" [");
    show_bytes(text ? text : "NULL", text ? strlen(text) : 4);
    printf("]");
}

/* Ends a call's line. */
static void show_result(int result)
{
    int number = errno;
    printf(" -> %d, errno %d\n", result, number);
    errno = 0;
}

typedef union {
    double value;
    unsigned words[2];
} real;
