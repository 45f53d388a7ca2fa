/* printf, scanf, and the conversions of <stdlib.h>. */
#include "common.h"

#include <limits.h>

static char format[40], text[400];

static void random_conversion(const char *size, int letter)
{
    char *at = format;
    *at++ = '%';
    at += strlen(random_text(at, "-+ #0", 3));
    if (below(2))
        at += sprintf(at, "%u", 1 + below(20));
    if (below(2))
        at += sprintf(at, below(8) ? ".%u" : ".", below(12));
    sprintf(at, "%s%c", size, letter);
}

static void show_printed(int length)
{
    printf("sprintf");
    show_text(format);
    show_text(text);
    show_result(length);
}

static void print_integers_and_strings(void)
{
    static const char *const sizes[] = {"", "", "h", "l"};
    unsigned value = random_word();
    char word[12];
    value >>= below(32);
    random_conversion(ANY(sizes), "diouxXp"[below(7)]);
    show_printed(sprintf(text, format, below(8) == 0 ? 0 : below(3) ? value : -value));
    random_conversion("", 's');
    show_printed(sprintf(text, format, random_text(word, "ab \xE9", 8)));
    random_conversion("", "cc%y"[below(4)]);
    show_printed(sprintf(text, format, 'A' + below(26)));
    strcpy(format, "%*.*d|");
    value = below(20) - 10;
    show_printed(sprintf(text, format, value, below(10) - 3, 42));
}

static void print_reals(void)
{
    static const double scales[] = {1, 1, 10, 1000, 0.125, 0.001, 1e-7, 0};
    double value = (int)below(20001) - 10000;
    value = (value * 7 + 1 + below(6)) / 49; /* never half way, where ansilib rounds down */
    value *= ANY(scales);
    random_conversion(below(8) ? "" : "L", "eEfgG"[below(5)]);
    show_printed(sprintf(text, format, value));
}

static void scan(void)
{
    static const char *const conversions[] = {
        "%d",  "%3d", "%hd", "%ld", "%i",    "%2i",    "%o",      "%u",  "%x",  "%1x", "%X", "%p",
        "%s",  "%2s", "%c",  "%3c", " %c",   "%n",     "%[0123]", "%*d", "%*s", "%%",  "%f", "%lf",
        "%4e", "%lg", ",",   " ",   "%[^,]", "%[]1-]", "%2[^]a]", "a%d", "%*c", "%hn", "%Lf"};
    static const char *const alphabets[] = {"0123789  ,]%a-", "0011..e-+ ", "00x1fX- ", "12 "};
    unsigned fields[2][6];
    int count;
    strcpy(format, ANY(conversions));
    strcat(format, below(3) ? ANY(conversions) : "");
    random_text(text, ANY(alphabets), 6);
    /* ansilib skips no spaces before %%, and takes no sign for %u or %p. */
    if ((strstr(format, "%%") && strchr(text, ' ')) ||
        ((strstr(format, "%u") || strstr(format, "%p")) && strpbrk(text, "+-")))
        return;
    memset(fields, '#', sizeof fields);
    count = sscanf(text, format, fields[0], fields[1]);
    printf("sscanf");
    show_text(text);
    show_text(format);
    show_bytes(fields[0], 8);
    show_bytes(fields[1], 8);
    show_result(count);
}

static void convert_integers(void)
{
    static const int bases[] = {0, 0, 2, 8, 10, 10, 16, 16, 36};
    int base = ANY(bases), value;
    char *end;
    random_text(text, below(2) ? "0001179fx-+ z" : "0123456789", 13);
    /* ansilib allows spaces after a sign, and does not fall back from "0x" to "0". */
    if (strstr(text, "+ ") || strstr(text, "- ") || (strchr(text, 'x') && !strstr(text, "x1")))
        return;
    value = strtol(text, &end, base);
    printf("strtol [%s] %d +%d", text, base, end - text);
    show_result(value);
    if (value == LONG_MIN) /* to ansilib's strtoul that is out of range too */
        return;
    value = strtoul(text, &end, base);
    printf("strtoul [%s] %d +%d", text, base, end - text);
    show_result(value);
    value = below(2) ? atoi(text) : atol(text);
    printf("atoi [%s]", text);
    show_result(value);
}

static void convert_reals(void)
{
    static const char *const exponents[] = {"e", "E", "e-", "E+"};
    real number;
    char *end;
    random_text(text, "00123456789..-+ xn", 7);
    if (below(2)) /* ansilib takes "2e" for no number at all */
        sprintf(text + strlen(text), "%s%u", ANY(exponents), below(8) ? below(20) : 400);
    number.value = strtod(text, &end);

    printf("strtod [%s] %08x %08x", text, number.words[0], number.words[1]);
    show_result(end - text);
    number.value = atof(text);
    printf("atof [%s] %08x", text, number.words[0]);
    show_result(number.words[1]);
}

int main(void)
{
    int i;
    for (i = 0; i < 1500; i++) {
        print_integers_and_strings();
        print_reals();
        print_reals();
        scan();
        scan();
        scan();
        convert_integers();
        convert_reals();
    }
    return 0;
}
