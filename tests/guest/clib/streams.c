/* <stdio.h>. Its input is "ab\nsecond\n12 x"; the test checks its output and the file "kept". */
#include "check.h"

/* What Acorn's <stdio.h> compiles in. */
#define GETC(file) (--(file)->readable >= 0 ? *(file)->next++ : __filbuf(file))
#define PUTC(byte, file) (--(file)->writable >= 0 ? *(file)->next++ = (byte) : __flsbuf(byte, file))
#define FEOF(file) ((file)->flags & 0x40)

static void standard_streams(void)
{
    char line[16];
    int number;
    CHECK(getchar() == 'a' && ungetc('A', stdin) == 'A' && strcmp(gets(line), "Ab") == 0);
    CHECK(strcmp(fgets(line, 4, stdin), "sec") == 0 && strcmp(fgets(line, 16, stdin), "ond\n") == 0);
    CHECK(scanf("%d %s", &number, line) == 2 && number == 12 && strcmp(line, "x") == 0);
    CHECK(getchar() == EOF && FEOF(stdin) && !gets(line) && scanf("%d", &number) == EOF);

    char *arguments[] = {"v", (char *)5};
    CHECK(printf("%d\t", 1) == 2 && _printf("%c", '2') == 1 && putchar('3') == '3' &&
          PUTC('4', stdout) == '4');
    _kernel_oswrch('!');
    CHECK(vprintf("%s%d", (guest_va_list){(char *)arguments}) == 2 && puts("") >= 0);
    FILE *screen = fopen("VDU:", "w");
    CHECK(fputs("direct", screen) >= 0 && fclose(screen) == 0);
    errno = ERANGE;
    perror("sum");
}

static void formats(void)
{
    char text[64], *arguments[] = {"v", (char *)5};
    CHECK(sprintf(text, "%-4s|%+05d|%#x|%8.3e", "ab", 42, 255, real_of(1234.56)) == 25);
    CHECK_TEXT(text, "ab  |+0042|0xff|1.235e+03");
    CHECK(_sprintf(text, "%p", (void *)0x8000) == 8 && strcmp(text, "00008000") == 0);
    CHECK(vsprintf(text, "%s%d", (guest_va_list){(char *)arguments}) == 2 && strcmp(text, "v5") == 0);

    real wide;
    unsigned narrow;
    short half[2] = {0, 9};
    CHECK(sscanf("1.5 2 -3 abc", "%lf%f%hd %[a-b]", &wide, &narrow, half, text) == 4);
    CHECK(wide == real_of(1.5) && narrow == 0x40000000 && half[0] == -3 && half[1] == 9 &&
          !strcmp(text, "ab"));

    FILE *file = tmpfile();
    fprintf(file, "%d ", 1);
    _fprintf(file, "%d ", 2);
    vfprintf(file, "%s%d ", (guest_va_list){(char *)arguments});
    _vfprintf(file, "%s%d", (guest_va_list){(char *)arguments});
    rewind(file);
    int first, second, third;
    CHECK(fscanf(file, "%d%d v%d %s", &first, &second, &third, text) == 4 && !strcmp(text, "v5"));
    CHECK(first == 1 && second == 2 && third == 5 && feof(file) && fclose(file) == 0);
}

static void macros_and_positions(void)
{
    enum { LENGTH = 10000 };
    FILE *file = fopen("data", "w+b");
    for (int i = 0; i < LENGTH; i++)
        PUTC((unsigned char)(i * 7), file);
    CHECK(ftell(file) == LENGTH && fseek(file, 0, SEEK_SET) == 0);
    int count = 0;
    while (GETC(file) == (unsigned char)(count * 7))
        count++;
    CHECK(count == LENGTH && FEOF(file) && !ferror(file));
    clearerr(file);

    long position;
    char bytes[8];
    CHECK(!feof(file) && fseek(file, -5906, SEEK_END) == 0 && fgetpos(file, &position) == 0 &&
          position == 4094);
    CHECK(fwrite("wxyz", 2, 2, file) == 2 && fseek(file, -1, SEEK_CUR) == 0 && getc(file) == 'z');
    CHECK(ungetc('?', file) == '?' && ftell(file) == 4097 && fgetc(file) == '?');
    CHECK(fsetpos(file, &position) == 0 && fread(bytes, 4, 1, file) == 1 && memcmp(bytes, "wxyz", 4) == 0);
    CHECK(fseek(file, -6, SEEK_END) == 0 && fread(bytes, 4, 2, file) == 1 && fseek(file, -1, SEEK_SET) != 0);
    CHECK(fseek(file, LENGTH + 4, SEEK_SET) == 0 && fputc('e', file) == 'e' && fflush(file) == 0);
    CHECK(fseek(file, LENGTH, SEEK_SET) == 0 && fread(bytes, 1, 8, file) == 5 &&
          !memcmp(bytes, "\0\0\0\0e", 5));

    CHECK(freopen("data", "r", file) == file && putc('x', file) == EOF && ferror(file));
    clearerr(file);
    CHECK(fseek(file, 2 * LENGTH, SEEK_SET) == 0 && getc(file) == EOF && feof(file) && !ferror(file));
    CHECK(fclose(file) == 0 && fclose(file) == EOF);
}

static int extent(FILE *file)
{
    enum { HANDLE = 1, READ_EXTENT = 2 };
    return _kernel_osargs(READ_EXTENT, file->others[HANDLE], 0);
}

static void buffering(void)
{
    char buffer[8];
    FILE *file = fopen("data", "w");
    CHECK(setvbuf(file, buffer, _IOFBF, sizeof buffer) == 0 && fputs("0123456789", file) >= 0 &&
          extent(file) == 8);
    CHECK(setvbuf(file, NULL, _IOLBF, 80) == 0 && fputs("ab", file) >= 0 && extent(file) == 10);
    CHECK(PUTC('\n', file) == '\n' && extent(file) == 13 && setvbuf(file, NULL, 1, 0) != 0);
    setbuf(file, NULL);
    CHECK(PUTC('c', file) == 'c' && extent(file) == 14 && fclose(file) == 0);

    file = fopen("data", "a+");
    CHECK(fseek(file, 0, SEEK_SET) == 0 && getc(file) == '0' && fseek(file, 0, SEEK_SET) == 0 &&
          putc('d', file) == 'd' && ftell(file) == 15);
    fclose(file);
}

static void names(void)
{
    char first[80];
    CHECK(!fopen("missing", "r") && _kernel_last_oserror() && strstr(strerror(errno), "not found"));
    CHECK(!fopen("data", "x") && rename("data", "moved") == 0 && remove("data") != 0 && remove("moved") == 0);
    CHECK(tmpnam(first) == first && strcmp(first, _old_tmpnam(NULL)) != 0);
    CHECK(strlen(first) < 24); /* the size of Perl's buffer */
    CHECK(fclose(fopen(first, "a")) == 0 && remove(first) == 0);

    int count = 0;
    while (count < 20 && tmpfile())
        count++;
    CHECK(count == 13 && fclose(&__iob[3]) == 0);
    fputs("closed by exit\n", fopen("kept", "w"));
}

int main(void)
{
    standard_streams();
    formats();
    macros_and_positions();
    buffering();
    names();
    return failures;
}
