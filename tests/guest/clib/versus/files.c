/* <stdio.h> on files. Reading and writing are always parted by a seek, as C requires. */
#include "common.h"

#include "kernel.h"

enum { PLAIN_FILES = 3 };
static const char folder[] = "folder", locked[] = "locked";
static const char *const names[] = {"one", "two", "three", "one", "two", folder, "absent.file", locked};

static void show(const char *name, FILE *file, int result)
{
    int number = errno;
    printf("%s at %ld%s%s", name, ftell(file), feof(file) ? ", end" : "", ferror(file) ? ", error" : "");
    errno = number;
    show_result(result);
    if (ferror(file)) /* while it is set, ansilib writes nothing */
        clearerr(file);
}

static void reading(FILE *file)
{
    static char text[6000];
    int value = 0;
    memset(text, 0, 16);
    switch (below(6)) {
    case 0: show("fgetc", file, fgetc(file)); break;
    case 1: show("getc", file, getc(file)); break;
    case 2: show("fgets", file, fgets(text, 1 + below(12), file) != NULL); break;
    case 3: show("fread", file, fread(text, 1 + below(3), below(below(8) ? 6 : 2000), file)); break;
    case 4: show("fscanf", file, fscanf(file, "%4d%3s", &value, text)); break;
    default: show("ungetc", file, ungetc(getc(file) | 1, file)); value = getc(file);
    }
    printf("read ");
    show_bytes(text, 12);
    show_result(value);
}

static void writing(FILE *file)
{
    static char text[6000];
    random_text(text, "ab12 \n", below(8) ? 10 : sizeof text - 1);
    switch (below(6)) {
    case 0: show("fputc", file, fputc('a' + below(200), file)); break;
    case 1: show("putc", file, putc('\n', file)); break;
    case 2: show("fputs", file, fputs(text, file)); break;
    case 3: show("fwrite", file, fwrite(text, 2, strlen(text) / 2, file)); break;
    case 4: show("fprintf", file, fprintf(file, "%d\n", below(1000))); break;
    default: show("fflush", file, fflush(file));
    }
}

static void seeking(FILE *file)
{
    fpos_t position;
    switch (below(6)) {
    case 0: show("fseek set", file, fseek(file, below(ftell(file) + 1), SEEK_SET)); break;
    case 1: show("fseek on", file, fseek(file, -(long)below(ftell(file) + 1), SEEK_CUR)); break;
    case 2: show("fseek end", file, fseek(file, 0, SEEK_END)); break;
    case 3:
        show("fseek wrong", file,
             below(2) ? fseek(file, -1, SEEK_SET) : fseek(file, 0, 3)); /* fall through */
    case 4:
        rewind(file);
        show("rewind", file, 0);
        break;
    default: show("fgetpos", file, fgetpos(file, &position)); show("fsetpos", file, fsetpos(file, &position));
    }
}

static void describe(const char *name)
{
    _kernel_osfile_block block;
    unsigned sum = 0;
    int kind = _kernel_osfile(17, name, &block), byte;
    FILE *file = kind == 1 ? fopen(name, "rb") : NULL;
    for (; file && (byte = getc(file)) != EOF; sum = sum * 31 + byte)
        continue;
    if (file)
        printf("%s is %03x, %d long, sum %08x", name, block.load >> 8 & 0xFFF, block.start, sum),
            fclose(file);
    show_result(kind);
}

static void use(FILE *file, const char *mode)
{
    static const int kinds[] = {_IOFBF, _IOLBF, _IONBF, 5};
    static char buffer[BUFSIZ];
    int kind = below(4) == 0 ? ANY(kinds) : 0, steps, run;
    if (kind) {
        show("setvbuf", file, setvbuf(file, below(2) ? buffer : NULL, kind, 8 << below(6)));
    }
    /* With line buffering, ansilib may write in the wrong place after a seek. */
    for (steps = kind == _IOLBF ? 1 : below(6); steps > 0; steps--) {
        int reads = strchr(mode, '+') ? below(2) : (*mode == 'r') == (below(12) != 0);
        if (!reads && *mode == 'a') /* or ansilib's ftell is wrong until the next flush */
            fseek(file, 0, SEEK_END);
        for (run = 1 + below(4); run > 0; run--)
            reads ? reading(file) : writing(file);
        if (below(4) == 0)
            clearerr(file);
        seeking(file);
    }
}

static void show_named(const char *call, const char *name, const char *detail, int result)
{
    printf("%s %s %s", call, name, detail);
    errno = 0; /* ansilib never sets it here */
    show_result(result);
}

static void session(void)
{
    static const char *const modes[] = {"r",   "rb", "r+", "rb+", "r+b", "w",  "wb", "w+",
                                        "wb+", "a",  "ab", "a+",  "a+b", "rw", "x"};
    const char *name = ANY(names), *mode = ANY(modes);
    FILE *file;
    /* ansilib lets these be opened, and fails later. */
    if (name == folder)
        mode = "w";
    if (name == locked && *mode != 'w')
        mode = "r";
    file = fopen(name, mode);
    show_named("fopen", name, mode, file != NULL);
    if (file && name != locked && below(8) == 0) {
        mode = ANY(modes);
        file = freopen(name, mode, file);
        show_named("freopen", name, mode, file != NULL);
    }
    if (file) {
        use(file, mode);
        show_named("fclose", name, mode, fclose(file));
    }
    describe(name);
    if (below(4) == 0) {
        const char *from = names[below(PLAIN_FILES)], *to = names[below(PLAIN_FILES)];
        if (below(2))
            show_named("remove", from, "", remove(from));
        else
            show_named("rename", from, to, rename(from, to));
    }
}

int main(void)
{
    FILE *file;
    int i;
    fclose(fopen("locked", "w"));
    _kernel_oscli("Access locked LR");
    _kernel_oscli("CDir folder");
    for (i = 0; i < 1000; i++) {
        seed = 1 + i * 0x9E3779B9;
        if (i % 8 == 0)
            remove(names[0]), remove(names[1]), remove(names[2]), errno = 0;
        session();
    }
    file = tmpfile();
    use(file, "w+");
    show_result(fclose(file));
    _kernel_oscli("Access locked WR");
    return 0;
}
