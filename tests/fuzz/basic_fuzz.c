/* BASIC programs that the input steers through a grammar, and then damages. An error ends only its line. */
#include "support/fuzz.h"

#include <stdio.h>
#include <string.h>

#include "base/bytes.h"
#include "formats/basic/source.h"
#include "support/fuzz_machine.h"

enum { MOST_LINES = 24, DEEPEST = 4, LONGEST_LINE = 180, BUDGET = 1000000 };

/*
 * In these, \1 is a statement, \2 a number, \3 a string, \4 a place, \5 an array, \6 a line and \7 any text.
 */
/* clang-format off */
static const char *const statements[] = {
    "\4=\2", "a$=\3", "s$(\2)=\3", "\4+=\2", "a$+=\3", "\1:\1", "PRINT \2,\3;~\2'TAB(\2)", "SWAP \4,\4", "SWAP \5,\5",
    "FOR \4=\2 TO \2", "FOR I%=1 TO 3", "FOR x=\2 TO \2 STEP \2", "NEXT", "NEXT \4,", "REPEAT", "UNTIL \2",
    "WHILE \2", "ENDWHILE", "IF \2 THEN \1 ELSE \1", "IF \2 THEN", "ELSE", "ENDIF", "CASE \2 OF", "WHEN \2,\3:\1",
    "OTHERWISE \1", "ENDCASE", "GOTO \6", "GOSUB \6", "GOSUB (\2)", "RETURN", "ON \2 GOSUB \6,\6 ELSE \1",
    "ON \2 PROCa(\2,\3),PROCd", "PROCa(\2,\3)", "PROCb(\4,a$,\5)", "PROCc(\5,\5,\2)", "PROCd", "DEF PROCd:\1",
    "DEF FNd(\4,RETURN \4):\1", "ENDPROC", "=\2", "=\3", "LOCAL \4,a$,\5", "LOCAL ERROR", "LOCAL DATA",
    "RESTORE ERROR", "RESTORE DATA", "ON ERROR LOCAL \1", "ERROR \2,\3", "READ \4,a$", "DATA \2,\3,\7", "RESTORE",
    "RESTORE +\2", "INPUT \4,a$", "DIM v(\2)", "DIM s$(\2,\2)", "DIM \4 \2", "\5=\5+\5", "\5=\2*\5", "\5=\2,\2,\3",
    "\5=\5.\5", "\5+=\3", "MID$(a$,\2,\2)=\3", "RIGHT$(s$(1))=\3", "$m%=\3", "CLEAR", "RUN", "PAGE?\2=\2",
    "?(PAGE+RND(TOP-PAGE))=\2", "?(TOP-3)=RND", "PAGE=\2", "LOMEM=\2", "HIMEM=END+\2", "@%=\2", "WIDTH \2", "TRACE ON",
    "TRACE PROC", "CALL r%,\4,a$,\5", "SYS \2,\3,\2 TO \4,a$;\4", "OSCLI \3", "P%=m%:[OPT \2:.l EQUD \2:EQUS \3:]",
    "[OPT FNa(1)", "]\1", "F%=OPENOUT\"f\":PRINT#F%,\2,\3:PTR#F%=0", "INPUT#F%,\4,a$", "LIBRARY \"program\"",
    "CHAIN \"program\"", "VDU \2;\2|", "ELLIPSE \2,\2,\2,\2,\2", "COLOUR \2,\2", "MOUSE \4,\4,\4", "\7\1", "\1\7",
};
static const char *const numbers[] = {
    "1", "0", "2", "-1", "255", "2.5", "&7FFFFFFF", "1E38", "\4", "\4", "\2+\2", "\2*\2", "\2/\2", "\2 DIV \2",
    "\2^\2", "\2<<\2", "(\2<\2)", "\3=\3", "-\2", "NOT \2", "ABS \2", "INT \2", "SIN \2", "RND(\2)", "LEN \3",
    "VAL \3", "INSTR(\3,\3,\2)", "FNa(\2)", "FNb(\3)", "FNd(\2,\4)", "EVAL \3", "SUM \5", "MOD \5", "DIM(\5,\2)",
    "TOP", "END", "m%", "USR r%", "\7",
};
static const char *const strings[] = {
    "a$", "\"\"", "\"FNa(x)\"", "\"1+\"", "s$(\2)", "$m%", "\3+\3", "STR$ \2", "CHR$ \2", "STRING$(\2,\3)",
    "LEFT$(\3,\2)", "MID$(\3,\2,\2)", "RIGHT$(\3,\2)", "FNb(\3)", "REPORT$", "SUM s$()", "\2",
};
static const char *const places[] = {"I%", "x", "n%", "y", "v(\2)", "w%(\2,\2)", "m%?\2", "!m%", "|m%", "a$", "?\2"};
static const char *const arrays[] = {"v()", "u()", "w%()", "s$()", "z()"};

/* These come after the lines that are made up, and have such lines of their own. */
static const char *const routines[] = {
    "END",
    "DEF PROCa(x,a$):\1", "ENDPROC",
    "DEF PROCb(RETURN y,RETURN a$,RETURN u()):\1", "ENDPROC",
    "DEF PROCc(u(),v(),v(1)):LOCAL z(),s$():DIM z(2),s$(2):\1", "ENDPROC",
    "DEF FNa(n%):\1", "=\2",
    "DEF FNb(a$):\1", "=\3",
};
/* clang-format on */

struct steering {
    const uint8_t *data;
    size_t size;
};

static unsigned choose(struct steering *input, size_t count)
{
    if (input->size == 0)
        return 0;
    input->size--;
    return *input->data++ % count;
}

static void expand(struct steering *input, const char *pattern, unsigned depth, struct buffer *line)
{
    static const struct {
        const char *const *choices;
        size_t count;
    } rules[] = {{statements, COUNT_OF(statements)},
                 {numbers, COUNT_OF(numbers)},
                 {strings, COUNT_OF(strings)},
                 {places, COUNT_OF(places)},
                 {arrays, COUNT_OF(arrays)}};
    for (; *pattern && line->length < LONGEST_LINE; pattern++) {
        char text[8] = {*pattern};
        size_t rule = (size_t)*pattern - 1;
        if (rule < COUNT_OF(rules)) {
            expand(input, rules[rule].choices[depth < DEEPEST ? choose(input, rules[rule].count) : 0],
                   depth + 1, line);
            continue;
        }
        if (*pattern == '\6')
            snprintf(text, sizeof text, "%u", 3 + choose(input, MOST_LINES));
        else if (*pattern == '\7')
            text[0] = (char)(' ' + choose(input, '~' - ' '));
        buffer_append(line, text, strlen(text));
    }
}

static void add_line(struct steering *input, const char *pattern, unsigned *number, struct buffer *text)
{
    char start[8];
    struct buffer line = {0};
    buffer_append(&line, start, (size_t)snprintf(start, sizeof start, "%u ", ++*number));
    expand(input, pattern, 0, &line);
    buffer_append(text, line.data, line.length);
    buffer_append(text, "\n", 1);
    buffer_free(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const machines[][5] = {
        {"--os", "riscos", "--ram", "128K"}, {"--os", "brazil", "--ram", "256K"}, {"--cpu", "6502"}};
    struct steering input = {data, size};
    unsigned machine = choose(&input, COUNT_OF(machines)), damages = choose(&input, 8), number = 0;
    struct buffer text = {0};
    /* r% is a routine that only returns, on either processor. */
    add_line(&input, "DIM m% 300,r% 3,v(3),u(3),w%(2,2),s$(3):!r%=&E1A0F00E:IF PAGE<&8000 THEN ?r%=&60",
             &number, &text);
    add_line(&input, "x=1:y=2:n%=3:a$=\"abc\":ON ERROR GOTO (ERL+1)", &number, &text);
    while (number < MOST_LINES + 2)
        add_line(&input, "\1", &number, &text);
    for (size_t i = 0; i < COUNT_OF(routines); i++)
        add_line(&input, routines[i], &number, &text);

    struct basic_source source = {0};
    struct error_buffer errors;
    enum basic_dialect dialect = machines[machine][2] ? BASIC_V : BASIC_IV;
    if (!basic_source_read(&source, dialect, "program", text.data, text.length, &errors)) {
        struct buffer *program = &source.program;
        for (; damages > 4 && size > 3 * damages; damages--)
            program->data[load_le16(data + size - 3 * damages) % program->length] =
                data[size - 3 * damages + 2];
        fuzz_machine_on_file_for(BUDGET, machines[machine], "program,ffb", program->data, program->length);
    }
    basic_source_free(&source);
    buffer_free(&text);
    return 0;
}
