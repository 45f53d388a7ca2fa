/* The part of <stdio.h> that moves characters, lines and blocks, and positions a stream. */
#include <string.h>

#include "riscos/modules/clib/files.h"
#include "riscos/modules/clib/os.h"

enum { GUEST_SEEK_SET, GUEST_SEEK_CUR, GUEST_SEEK_END, NO_DELIMITER = -1 };

static struct guest_file *file_arg(struct clib_call *call, unsigned index)
{
    return file_at(call, arg(call, index));
}

static struct guest_file *standard(struct clib_call *call, unsigned index)
{
    return file_at(call, standard_file(call, index));
}

static uint32_t get_character(struct clib_call *call, struct guest_file *file)
{
    struct span input = clib_stream_input(call, file);
    if (input.length == 0)
        return GUEST_EOF;
    stream_consume(file, 1);
    return input.bytes[0];
}

static uint32_t c_fgetc(struct clib_call *call)
{
    return get_character(call, file_arg(call, 0));
}

static uint32_t c_getchar(struct clib_call *call)
{
    return get_character(call, standard(call, STREAM_INPUT));
}

static uint32_t c_ungetc(struct clib_call *call)
{
    uint8_t byte = (uint8_t)arg(call, 0);
    if (arg(call, 0) == (uint32_t)GUEST_EOF || !clib_stream_push_back(call, file_arg(call, 1), byte))
        return GUEST_EOF;
    return byte;
}

/* Reads up to `size` bytes, and stops after any delimiter. Returns how many. */
static uint32_t read_until(struct clib_call *call, struct guest_file *file, uint32_t address, uint32_t size,
                           int delimiter)
{
    uint32_t done = 0;
    for (const uint8_t *found = NULL; done < size && !found;) {
        struct span input = clib_stream_input(call, file);
        uint32_t count = MIN_OF(input.length, size - done);
        found = delimiter == NO_DELIMITER ? NULL : memchr(input.bytes, delimiter, count);
        if (found)
            count = (uint32_t)(found - input.bytes) + 1;
        uint8_t *to = writable(call, address + done, count);
        if (!to || count == 0)
            break;
        memmove(to, input.bytes, count);
        stream_consume(file, count);
        done += count;
    }
    return done;
}

static uint32_t c_fgets(struct clib_call *call)
{
    int32_t size = (int32_t)arg(call, 1);
    if (size <= 0 || (size == 1 && !expects_c99(call)))
        return 0;
    uint32_t length = read_until(call, file_arg(call, 2), arg(call, 0), size - 1, '\n');
    if (length == 0 && size > 1)
        return 0;
    store_byte(call, arg(call, 0) + length, '\0');
    return arg(call, 0);
}

static uint32_t c_gets(struct clib_call *call)
{
    uint32_t line = arg(call, 0),
             end = line + read_until(call, standard(call, STREAM_INPUT), line, INT32_MAX, '\n');
    if (end == line)
        return 0;
    store_byte(call, load_byte(call, end - 1) == '\n' ? end - 1 : end, '\0');
    return line;
}

/* The bytes in fread's or fwrite's items. A total that overflows is still too large for any memory. */
static uint32_t block_size(struct clib_call *call)
{
    return (uint32_t)MIN_OF((uint64_t)arg(call, 1) * arg(call, 2), UINT32_MAX);
}

static uint32_t c_fread(struct clib_call *call)
{
    uint32_t size = block_size(call);
    return size ? read_until(call, file_arg(call, 3), arg(call, 0), size, NO_DELIMITER) / arg(call, 1) : 0;
}

static uint32_t c_fwrite(struct clib_call *call)
{
    uint32_t size = block_size(call);
    const uint8_t *bytes = readable(call, arg(call, 0), size);
    return size && bytes && clib_stream_write(call, file_arg(call, 3), bytes, size) ? arg(call, 2) : 0;
}

static uint32_t put_character(struct clib_call *call, struct guest_file *file, uint8_t byte)
{
    return clib_stream_write(call, file, &byte, 1) ? byte : GUEST_EOF;
}

static uint32_t c_fputc(struct clib_call *call)
{
    return put_character(call, file_arg(call, 1), (uint8_t)arg(call, 0));
}

static uint32_t c_putchar(struct clib_call *call)
{
    return put_character(call, standard(call, STREAM_OUTPUT), (uint8_t)arg(call, 0));
}

static uint32_t put_string(struct clib_call *call, struct guest_file *file)
{
    struct text text = string_arg(call, 0);
    return text.length == 0 || clib_stream_write(call, file, text.chars, text.length) ? 0 : GUEST_EOF;
}

static uint32_t c_fputs(struct clib_call *call)
{
    return put_string(call, file_arg(call, 1));
}

static uint32_t c_puts(struct clib_call *call)
{
    struct guest_file *file = standard(call, STREAM_OUTPUT);
    return put_string(call, file) == 0 ? put_character(call, file, '\n') : (uint32_t)GUEST_EOF;
}

/* An entry's `with.value` is the size of its file positions. RISC OS's own have 32 bits, and no sign. */
static bool has_large_positions(const struct clib_call *call)
{
    return call->entry->with.value == sizeof(int64_t);
}

static int64_t largest_position(const struct clib_call *call)
{
    return has_large_positions(call) ? UINT32_MAX : INT32_MAX;
}

static uint32_t seek(struct clib_call *call, int64_t offset, uint32_t whence)
{
    struct guest_file *file = file_arg(call, 0);
    uint32_t origin = whence == GUEST_SEEK_CUR ? clib_stream_position(file) : 0;
    if (whence == GUEST_SEEK_END &&
        !(clib_stream_empty(call, file) && clib_stream_extent(call, file, &origin)))
        return GUEST_EOF;
    if (whence > GUEST_SEEK_END || offset < -(int64_t)origin) {
        file_change(file, 0, FILE_ERROR);
        return GUEST_BAD_SEEK;
    }
    if (offset > largest_position(call) - origin) {
        set_errno(call, GUEST_EOVERFLOW);
        return GUEST_EOF;
    }
    return clib_stream_seek(call, file, (uint32_t)(origin + offset)) ? 0 : GUEST_EOF;
}

static uint32_t c_fseek(struct clib_call *call)
{
    if (has_large_positions(call))
        return seek(call, (int64_t)long_arg(call, 1), arg(call, 3));
    return seek(call, (int32_t)arg(call, 1), arg(call, 2));
}

static uint32_t c_fsetpos(struct clib_call *call)
{
    uint64_t position = load_integer(call, arg(call, 1), call->entry->with.value);
    return seek(call, has_large_positions(call) ? (int64_t)position : (int32_t)position, GUEST_SEEK_SET);
}

static int64_t tell(struct clib_call *call)
{
    struct guest_file *file = file_arg(call, 0);
    if (!file_has(file, FILE_READ | FILE_WRITE)) {
        set_errno(call, GUEST_EDOM);
        return GUEST_EOF;
    }
    /* Where appended output goes is known only when it is written. */
    if (file_has(file, FILE_APPEND) && file_has(file, FILE_HOLDS_OUTPUT))
        clib_stream_empty(call, file);
    uint32_t position = clib_stream_position(file);
    if (position <= largest_position(call))
        return position;
    set_errno(call, GUEST_EOVERFLOW);
    return GUEST_EOF;
}

static uint32_t c_ftell(struct clib_call *call)
{
    return return_long(call, tell(call));
}

static uint32_t c_fgetpos(struct clib_call *call)
{
    int64_t position = tell(call);
    store_integer(call, arg(call, 1), position, call->entry->with.value);
    return position == GUEST_EOF;
}

static uint32_t c_clearerr(struct clib_call *call)
{
    file_change(file_arg(call, 0), FILE_AT_END | FILE_ERROR, 0);
    return 0;
}

static uint32_t c_rewind(struct clib_call *call)
{
    seek(call, 0, GUEST_SEEK_SET);
    return c_clearerr(call);
}

static uint32_t test_flag(struct clib_call *call)
{
    return get(file_arg(call, 0)->flags) & call->entry->with.value;
}

static uint32_t describe_errno(struct clib_call *call, int32_t number)
{
    static const char *const texts[] = {
        "No error (errno = 0)",
        [GUEST_EDOM] = "EDOM - function argument out of range",
        [GUEST_ERANGE] = "ERANGE - function result not representable",
        [GUEST_ESIGNUM] = "ESIGNUM - incorrect signal number to signal() or raise()",
        [GUEST_EILSEQ] = "EILSEQ - character encoding error",
        [GUEST_EOVERFLOW] = "EOVERFLOW - too large for data structure",
        [GUEST_EFBIG] = "EFBIG - data written to file lost due to exceeding file size limit",
    };
    uint32_t message = LIBRARY_STATIC(call, message);
    if (number == GUEST_OS_ERROR)
        return store_string(call, message, clib_last_error_text(call));
    if ((uint32_t)number <= (expects_c99(call) ? GUEST_EFBIG : GUEST_ESIGNUM))
        return store_string(call, message, texts[number]);
    struct error_buffer text;
    return store_string(
        call, message,
        error_format(&text, 0, "Error code (errno) %d has no associated message", number)->text);
}

static uint32_t c_strerror(struct clib_call *call)
{
    return describe_errno(call, (int32_t)arg(call, 0));
}

static uint32_t c_perror(struct clib_call *call)
{
    const char *prefix = arg(call, 0) ? string_arg(call, 0).chars : "";
    uint32_t message = describe_errno(call, (int32_t)get(library_statics(call)->error_number));
    clib_report(call, "%s%s%s\n", prefix, *prefix ? ": " : "", string_at(call, message).chars);
    return 0;
}

static const struct clib_entry entries[] = {
    {LIBRARY_ENTRY(56), "strerror", c_strerror, "d>s"},
    {LIBRARY_ENTRY(101), "fgetc", c_fgetc, "x>c"},
    {LIBRARY_ENTRY(102), "fgets", c_fgets, "xdx>s"},
    {LIBRARY_ENTRY(103), "fputc", c_fputc, "cx>d"},
    {LIBRARY_ENTRY(104), "fputs", c_fputs, "sx>d"},
    {LIBRARY_ENTRY(105), "__filbuf", c_fgetc, "x>c"},
    {LIBRARY_ENTRY(106), "getc", c_fgetc, "x>c"},
    {LIBRARY_ENTRY(107), "getchar", c_getchar, ">c"},
    {LIBRARY_ENTRY(108), "gets", c_gets, "x>s"},
    {LIBRARY_ENTRY(109), "__flsbuf", c_fputc, "cx>d"},
    {LIBRARY_ENTRY(110), "putc", c_fputc, "cx>d"},
    {LIBRARY_ENTRY(111), "putchar", c_putchar, "c>d"},
    {LIBRARY_ENTRY(112), "puts", c_puts, "s>d"},
    {LIBRARY_ENTRY(113), "ungetc", c_ungetc, "cx>d"},
    {LIBRARY_ENTRY(114), "fread", c_fread, "xddx>d"},
    {LIBRARY_ENTRY(115), "fwrite", c_fwrite, "xddx>d"},
    {LIBRARY_ENTRY(116), "fgetpos", c_fgetpos, "xx>d", {sizeof(int32_t)}},
    {LIBRARY_ENTRY(117), "fseek", c_fseek, "xdd>d", {sizeof(int32_t)}},
    {LIBRARY_ENTRY(118), "fsetpos", c_fsetpos, "xx>d", {sizeof(int32_t)}},
    {LIBRARY_ENTRY(119), "ftell", c_ftell, "x>d", {sizeof(int32_t)}},
    {LIBRARY_ENTRY(120), "rewind", c_rewind, "x>"},
    {LIBRARY_ENTRY(121), "clearerr", c_clearerr, "x>"},
    {LIBRARY_ENTRY(122), "feof", test_flag, "x>d", {FILE_AT_END}},
    {LIBRARY_ENTRY(123), "ferror", test_flag, "x>d", {FILE_ERROR}},
    {LIBRARY_ENTRY(124), "perror", c_perror, "s>"},
    {EXTRA_ENTRY(11), "_fgetpos64", c_fgetpos, "xx>d", {sizeof(int64_t)}},
    {EXTRA_ENTRY(14), "_fseeko64", c_fseek, "xld>d", {sizeof(int64_t)}},
    {EXTRA_ENTRY(15), "_fsetpos64", c_fsetpos, "xx>d", {sizeof(int64_t)}},
    {EXTRA_ENTRY(16), "_ftello64", c_ftell, "x>l", {sizeof(int64_t)}},
};
CLIB_ENTRIES(clib_stdio_entries, entries);
