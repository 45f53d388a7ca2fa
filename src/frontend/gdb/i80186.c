/*
 * The 80186 under GDB, which knows nothing of segments. So every address is linear, and so are $pc and $sp;
 * their offsets are the extra registers $ip and $sp16.
 */
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "cpu/i80186/i80186.h"
#include "frontend/gdb/private.h"

struct gdb_80186 {
    struct gdb gdb;
    struct debuggee *debuggee;
    struct debuggee_watcher watcher;
};

#define REGISTER(name, type) "<reg name=\"" name "\" bitsize=\"32\" type=\"" type "\"/>"
#define PLAIN(name) REGISTER(name, "int32")
#define FLAG(name, bit) "<field name=\"" name "\" start=\"" #bit "\" end=\"" #bit "\"/>"
#define FLOAT(name) "<reg name=\"" name "\" bitsize=\"80\" type=\"i387_ext\"/>"
#define FLOAT_CONTROL(name) "<reg name=\"" name "\" bitsize=\"32\" group=\"float\"/>"

/* GDB insists on the registers of a 386 and a 387. The numbering puts ours first. */
/* clang-format off */
static const char description[] =
    "<target version=\"1.0\"><architecture>i8086</architecture><osabi>none</osabi>"
    "<feature name=\"org.gnu.gdb.i386.core\"><flags id=\"flags\" size=\"4\">"
    FLAG("CF", 0) FLAG("PF", 2) FLAG("AF", 4) FLAG("ZF", 6) FLAG("SF", 7) FLAG("TF", 8) FLAG("IF", 9)
    FLAG("DF", 10) FLAG("OF", 11) "</flags>"
    PLAIN("eax") PLAIN("ecx") PLAIN("edx") PLAIN("ebx") REGISTER("esp", "data_ptr") PLAIN("ebp") PLAIN("esi")
    PLAIN("edi") REGISTER("eip", "code_ptr") REGISTER("eflags", "flags")
    PLAIN("cs") PLAIN("ss") PLAIN("ds") PLAIN("es") PLAIN("fs") PLAIN("gs")
    "<reg name=\"st0\" bitsize=\"80\" type=\"i387_ext\" regnum=\"18\"/>"
    FLOAT("st1") FLOAT("st2") FLOAT("st3") FLOAT("st4") FLOAT("st5") FLOAT("st6") FLOAT("st7")
    FLOAT_CONTROL("fctrl") FLOAT_CONTROL("fstat") FLOAT_CONTROL("ftag") FLOAT_CONTROL("fiseg")
    FLOAT_CONTROL("fioff") FLOAT_CONTROL("foseg") FLOAT_CONTROL("fooff") FLOAT_CONTROL("fop")
    "</feature><feature name=\"brazil.offsets\">"
    "<reg name=\"ip\" bitsize=\"32\" regnum=\"16\"/>" PLAIN("sp16")
    "</feature></target>";
/* clang-format on */

/* What each of GDB's registers is made of. */
static const struct {
    const char *name, *segment;
} registers[] = {
    {"AX"}, {"CX"}, {"DX"}, {"BX"}, {"SP", "SS"}, {"BP"}, {"SI"}, {"DI"}, {"IP", "CS"},
    {"FL"}, {"CS"}, {"SS"}, {"DS"}, {"ES"},       {"FS"}, {"GS"}, {"IP"}, {"SP"},
};

static struct debuggee *debuggee_of(const struct gdb *gdb)
{
    return ((const struct gdb_80186 *)gdb)->debuggee;
}

/* One that the 80186 lacks reads as 0. */
static uint32_t read_named(const struct debuggee *debuggee, const char *name)
{
    int n = name ? debuggee_find_register(debuggee, name, strlen(name)) : -1;
    return n < 0 ? 0 : debuggee->kind->get_register(debuggee, (unsigned)n);
}

static void write_named(struct debuggee *debuggee, const char *name, uint32_t value)
{
    int n = debuggee_find_register(debuggee, name, strlen(name));
    if (n >= 0)
        debuggee->kind->set_register(debuggee, (unsigned)n, (uint16_t)value);
}

static uint32_t get_register(const struct gdb *gdb, unsigned n)
{
    const struct debuggee *debuggee = debuggee_of(gdb);
    return x86_linear(read_named(debuggee, registers[n].segment), read_named(debuggee, registers[n].name));
}

/* The segment is kept if it reaches the address. */
static void set_register(struct gdb *gdb, unsigned n, uint32_t value)
{
    struct debuggee *debuggee = debuggee_of(gdb);
    const char *segment = registers[n].segment;
    if (segment && value - x86_linear(read_named(debuggee, segment), 0) >= I80186_SEGMENT_SIZE)
        write_named(debuggee, segment, value >> 4);
    write_named(debuggee, registers[n].name, value - x86_linear(read_named(debuggee, segment), 0));
}

static uint8_t *linear_span(void *context, uint32_t address, uint32_t *length, enum guest_access access)
{
    const struct guest_memory *far = &((const struct debuggee *)context)->memory;
    if (address >= I80186_ADDRESS_SPACE)
        return NULL;
    return far->span(far->context, address / 16 << 16 | address % 16, length, access);
}

static uint32_t load_address(const struct gdb *gdb)
{
    return x86_linear(debuggee_of(gdb)->label_segment, 0);
}

/* `monitor LABEL` says where a label of --labels is; and `monitor where`, where the processor is. */
static void answer_command(const struct gdb *gdb, const char *command, struct text_line *answer)
{
    const struct debuggee *debuggee = debuggee_of(gdb);
    uint32_t address = debuggee_next_address(debuggee);
    bool is_label = *command && strcmp(command, "where") != 0;
    if (is_label && debuggee_look_up(debuggee, command, strlen(command), &address) != LABEL_FOUND) {
        text_line_add(answer, "No one label is called %.*s. Use: monitor LABEL, or monitor where\n",
                      SYMBOL_TEXT_SIZE, command);
        return;
    }
    text_line_add(answer, "*0x%x is ", debuggee_linear(debuggee, address));
    debuggee_add_place(answer, debuggee, address);
    text_line_add(answer, "\n");
}

/* --- Running */

static void stop_before_instruction(void *context, struct debuggee *debuggee)
{
    struct gdb *gdb = context;
    bool is_in_system = debuggee_is_in_system(debuggee);
    const struct stop_point *point =
        stop_points_break_at(&gdb->points, debuggee_linear(debuggee, debuggee_next_address(debuggee)));
    const struct stop_point *changed = is_in_system ? NULL : stop_points_changed(&gdb->points);
    if (gdb->action == GDB_STAY)
        gdb_start(gdb);
    else if (changed)
        gdb_stop(gdb, SIGNAL_TRAP, changed);
    else if (!gdb->resuming && (point || (gdb->action == GDB_STEP && !is_in_system)))
        gdb_stop(gdb, SIGNAL_TRAP, point);
    gdb->resuming = false;
}

static void stop_at_crash(void *context, struct debuggee *debuggee, enum fault fault)
{
    (void)debuggee;
    static const enum gdb_signal signals[] = {[FAULT_INSTRUCTION] = SIGNAL_ILLEGAL,
                                              [FAULT_ARITHMETIC] = SIGNAL_ARITHMETIC,
                                              [FAULT_BREAK] = SIGNAL_TRAP};
    if (gdb_is_running(context))
        gdb_stop(context, signals[fault], NULL);
}

static void resume(struct gdb *gdb)
{
    bool steps = gdb->action == GDB_STEP || gdb->points.count > 0;
    ((struct gdb_80186 *)gdb)->watcher.before = steps ? stop_before_instruction : NULL;
    stop_points_changed(&gdb->points); /* GDB's own writes are not the guest's */
}

struct gdb *gdb_create_for_80186(struct debuggee *debuggee)
{
    /* Without swbreak, GDB takes a stop just after a break point for an INT 3, and moves $pc back. */
    static const struct gdb_processor processor = {
        .description = description,
        .features = ";swbreak+;hwbreak+",
        .preparation = "set architecture i8086",
        .register_count = COUNT_OF(registers),
        .get_register = get_register,
        .set_register = set_register,
        .load_address = load_address,
        .answer_command = answer_command,
        .resume = resume,
    };
    struct gdb_80186 *own = calloc(1, sizeof *own);
    if (!own)
        return NULL;
    own->gdb.processor = &processor;
    own->gdb.points.memory = (struct guest_memory){linear_span, debuggee};
    own->debuggee = debuggee;
    own->watcher = (struct debuggee_watcher){
        .before = stop_before_instruction, .crashed = stop_at_crash, .context = own};
    debuggee_watch(debuggee, &own->watcher);
    return &own->gdb;
}
