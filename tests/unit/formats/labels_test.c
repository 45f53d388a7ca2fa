/* The samples are in the forms that BeebAsm 1.11, ld65 2.19, TLINK 2.0, Microsoft's LINK and NASM write. */
#include "support/unit.h"

#include <string.h>

#include "base/bytes.h"
#include "formats/labels.h"

struct sample {
    const char *text;
    bool is_for_80186;
    const char *name; /* at `address` */
    uint32_t address, inside;
    const char *routine; /* that covers `inside` */
};

static const struct sample samples[] = {
    {"Saving file 'A'\n[{'start':2048L,'table_end':2064L,'Draw':2064L}]\n", false, "draw", 2064, 2070,
     "Draw"},
    {"[{'start':2048L'.start':2048L,'.start.loop':2050L}]\n", false, "loop", 2050, 2051, "start.loop"},
    {"al 001023 ._fib\nal 001025 .__BSS_SIZE__\nal 001032 .L0003\nal 001034 .@x\n", false, "fib", 0x1023,
     0x1040, "_fib"},
    {"Exports list by name:\n---\nLIMIT    001030 REA    _fib     001023  LA    \n\n"
     "Exports list by value:\n---\n_fib     001023  LA    LIMIT    001030 REA    \n",
     false, "fib", 0x1023, 0x1040, "_fib"},
    {"version\tmajor=2,minor=0\nscope\tid=0,name=\"\",mod=0\nscope\tid=1,name=\"foo\",mod=0,parent=0\n"
     "sym\tid=1,name=\"loop\",addrsize=absolute,scope=1,def=65,ref=62+1,val=0x1091,seg=0,type=lab\n"
     "sym\tid=2,name=\"LIMIT\",addrsize=absolute,scope=0,def=59,val=0x1092,type=equ\n"
     "sym\tid=3,name=\"LIMIT\",addrsize=absolute,scope=0,def=59,type=imp,exp=2\n",
     false, "LIMIT", 0x1092, 0x1093, "foo::loop"},
    {" Start  Stop   Length Name               Class\n\n 00000H 00151H 00152H _TEXT              CODE\n\n"
     "  Address         Publics by Value\n\n 0000:0020  Abs  __AHSHIFT\n 0016:0038 idle  _MAIN\n"
     "    32 0000:0017    33 0000:001C\n\nProgram entry point at 0000:0048\n\032",
     true, "main", 0x00160038, 0x21, "_TEXT"},
    {"\n- NASM Map file ---\n\nReal              Virtual           Name\n   0   100  start\n   1   101  "
     "start.l\n",
     true, "start.l", 0x101, 0x102, "start"},
};

enum form { PLAIN, CR_LF, CR_ONLY, UTF8_MARKED, UTF16, FORM_COUNT };

static struct buffer saved_as(const char *text, enum form form)
{
    struct buffer file = {0};
    if (form >= UTF8_MARKED)
        buffer_append(&file, form == UTF16 ? "\xFF\xFE" : "\xEF\xBB\xBF", form == UTF16 ? 2 : 3);
    for (; *text; text++) {
        if (*text == '\n' && (form == CR_LF || form == CR_ONLY))
            buffer_append(&file, "\r\n", form == CR_LF ? 2 : 1);
        else
            buffer_append(&file, (const char[]){*text, 0}, form == UTF16 ? 2 : 1);
    }
    return file;
}

static const char *read_text(struct label_sets *sets, const char *text, enum form form)
{
    struct buffer file = saved_as(text, form);
    const char *objection = labels_read(sets, &file);
    buffer_free(&file);
    return objection;
}

static enum label_match look_up(const struct labels *labels, const char *name, uint32_t *address)
{
    return labels_look_up(labels, name, strlen(name), address);
}

static void each_format_reads_however_it_is_saved(void **state)
{
    (void)state;
    for (const struct sample *sample = samples; sample < samples + COUNT_OF(samples); sample++) {
        for (enum form form = PLAIN; form < FORM_COUNT; form++) {
            struct label_sets sets = {0};
            const struct labels *labels = sample->is_for_80186 ? &sets.i80186 : &sets.m6502;
            uint32_t address;
            assert_null(read_text(&sets, sample->text, form));
            assert_int_equal(look_up(labels, sample->name, &address), LABEL_FOUND);
            assert_int_equal(address, sample->address);
            assert_non_null(symbols_find(&labels->routines, sample->inside));
            assert_string_equal(symbols_find(&labels->routines, sample->inside)->name, sample->routine);
            assert_int_equal((sample->is_for_80186 ? sets.m6502 : sets.i80186).by_name.count, 0);
            labels_free(&sets);
        }
    }
}

static void files_add_up_and_a_shared_name_is_ambiguous(void **state)
{
    (void)state;
    struct label_sets sets = {0};
    uint32_t address;
    assert_null(read_text(&sets, "[{'.a':16L,'.a.loop':18L}]", PLAIN));
    assert_null(read_text(&sets, "[{'.A':32L,'.A.loop':34L}]", PLAIN));
    assert_int_equal(look_up(&sets.m6502, "loop", &address), LABEL_AMBIGUOUS);
    assert_int_equal(look_up(&sets.m6502, "oop", &address), LABEL_ABSENT);
    assert_int_equal(look_up(&sets.m6502, "a.loop", &address), LABEL_FOUND);
    assert_int_equal(address, 18);
    assert_null(symbols_find(&sets.m6502.routines, 0x100));
    assert_non_null(strstr(read_text(&sets, "ORG &1900\n.start RTS\n", PLAIN), "has no labels"));
    labels_free(&sets);
}

static void a_label_ends_with_its_module(void **state)
{
    (void)state;
    struct label_sets sets = {0};
    assert_null(read_text(&sets,
                          "seg\tid=0,name=\"CODE\",start=0x000800,size=0x0127\n"
                          "span\tid=0,seg=0,start=0,size=0\nspan\tid=1,seg=0,start=16,size=32\n"
                          "scope\tid=0,name=\"\",mod=0,size=32,span=0+1\n"
                          "sym\tid=0,name=\"first\",scope=0,val=0x800,seg=0,type=lab\n",
                          PLAIN));
    assert_non_null(symbols_find(&sets.m6502.routines, 0x82F));
    assert_null(symbols_find(&sets.m6502.routines, 0x830));
    labels_free(&sets);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_reads_however_it_is_saved),
        cmocka_unit_test(a_label_ends_with_its_module),
        cmocka_unit_test(files_add_up_and_a_shared_name_is_ambiguous),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
