/* ScreenBlanker: blanks the screen after a time with no activity. */
#include "base/bytes.h"
#include "mos/console/console.h"
#include "mos/timers.h"
#include "mos/vdu/vdu.h"
#include "riscos/commands/tail.h"
#include "riscos/errors.h"
#include "riscos/modules/hardware.h"

enum { SERVICE_SCREEN_BLANKED = 0x7A, SERVICE_SCREEN_RESTORED = 0x7B, TICKS_PER_SECOND = 100 };

/* Times are in centiseconds. */
struct blanker {
    struct mos_ticker ticker;
    uint32_t time; /* 0 for never */
    bool watches_output, blanked;
    uint32_t activity, idle;
    struct {
        uint32_t cycles, on, off, flags;
    } flash;
};

static uint32_t activity_now(const struct module_instance *instance)
{
    const struct blanker *blanker = instance->state;
    struct mos *mos = instance->riscos->mos;
    return console_input_activity(mos) + (blanker->watches_output ? vdu_activity(console_vdu(mos)) : 0);
}

/* The clock ticks only while there is something to wait for. */
static void restart_wait(struct module_instance *instance)
{
    struct blanker *blanker = instance->state;
    blanker->activity = activity_now(instance);
    blanker->idle = 0;
    bool waiting = blanker->time || blanker->blanked || blanker->flash.cycles;
    (waiting ? mos_start_ticker : mos_stop_ticker)(instance->riscos->mos, &blanker->ticker);
}

/* The service call comes last, since a module may answer it by killing this one. */
static const struct os_error *set_blanked(struct module_instance *instance, bool blanked, uint32_t flags)
{
    struct blanker *blanker = instance->state;
    bool changes = blanked != blanker->blanked;
    blanker->blanked = blanked;
    if (changes)
        vdu_blank(console_vdu(instance->riscos->mos), blanked);
    restart_wait(instance);
    uint32_t r[SWI_REGISTERS] = {flags, blanked ? SERVICE_SCREEN_BLANKED : SERVICE_SCREEN_RESTORED};
    return changes ? riscos_service(instance->riscos, r) : NULL;
}

static const struct os_error *tick(void *context)
{
    struct module_instance *instance = context;
    struct blanker *blanker = instance->state;
    if (activity_now(instance) != blanker->activity) {
        blanker->flash.cycles = 0;
        return set_blanked(instance, false, 0);
    }
    blanker->idle += blanker->idle < UINT32_MAX;
    if (blanker->flash.cycles == 0)
        return !blanker->blanked && blanker->time && blanker->idle >= blanker->time
                   ? set_blanked(instance, true, 0)
                   : NULL;
    if (blanker->idle < (blanker->blanked ? blanker->flash.off : blanker->flash.on))
        return NULL;
    blanker->flash.cycles -= blanker->blanked;
    return set_blanked(instance, !blanker->blanked, blanker->blanked ? blanker->flash.flags : 0);
}

/*
 * Control. In: R0 reason. The RISC OS 3 PRM keeps this call to itself, but for R4 of a flash. Reasons 3 and 5
 * are as programs use them; the rest are guesses.
 */
static const struct os_error *swi_control(struct kernel *kernel, struct arm *cpu)
{
    enum { BLANK, RESTORE, FLASH, SET_TIME, READ_SECONDS, READ_TIME };
    struct module_instance *instance = module_called(kernel);
    struct blanker *blanker = instance->state;
    switch (cpu->r[0]) {
    case BLANK:
    case RESTORE: blanker->flash.cycles = 0; return set_blanked(instance, cpu->r[0] == BLANK, 0);
    case FLASH:
        blanker->flash.on = cpu->r[1];
        blanker->flash.off = cpu->r[2];
        blanker->flash.cycles = cpu->r[3];
        blanker->flash.flags = cpu->r[4];
        break;
    case SET_TIME: blanker->time = cpu->r[1]; break;
    case READ_SECONDS: cpu->r[1] = blanker->time / TICKS_PER_SECOND; return NULL;
    case READ_TIME: cpu->r[1] = blanker->time; return NULL;
    default:
        return mos_error(kernel->mos, ERROR_BAD_PARAMETERS, "ScreenBlanker_Control %u is unknown", cpu->r[0]);
    }
    restart_wait(instance);
    return NULL;
}

static const struct os_error *command_blank_time(void *context, const char *tail)
{
    struct module_instance *instance = context;
    struct blanker *blanker = instance->state;
    struct mos *mos = instance->riscos->mos;
    if (!*tail && !blanker->time)
        return mos_print(mos, "Screen blanking is off\n");
    if (!*tail)
        return mos_printf(mos, "The screen blanks after %u seconds with no input%s\n",
                          blanker->time / TICKS_PER_SECOND, blanker->watches_output ? " or output" : "");
    const char *after_w = command_match(tail, "W"), *after_o = command_match(tail, "O");
    tail = after_w ? after_w : after_o ? after_o : tail;
    uint32_t seconds = 0;
    if (*tail) {
        if (!take_number(&tail, &seconds) || *tail || seconds > UINT32_MAX / TICKS_PER_SECOND)
            return &error_syntax;
        blanker->time = seconds * TICKS_PER_SECOND;
    }
    blanker->watches_output = after_w;
    restart_wait(instance);
    return NULL;
}

static const struct os_error *initialise(struct module_instance *instance, const char *arguments)
{
    (void)arguments;
    struct blanker *blanker = instance->state;
    blanker->ticker = (struct mos_ticker){tick, instance};
    return NULL;
}

static const struct os_error *finalise(struct module_instance *instance)
{
    return set_blanked(instance, false, 0);
}

static void destroy(struct module_instance *instance)
{
    struct blanker *blanker = instance->state;
    mos_stop_ticker(instance->riscos->mos, &blanker->ticker);
}

static const struct swi swis[] = {
    {0x43100, "Control", swi_control, "0d 1d > 1d",
     "Blanks, restores or flashes the screen, or sets the time."},
};

static const struct command commands[] = {
    {"BlankTime", "[W|O] [<seconds>]", "Blanks the screen after that long with no input; with W, nor output.",
     command_blank_time},
};

const struct builtin_module screen_blanker_module = {
    .title = "ScreenBlanker",
    .version = 215,
    .swi_chunk = 0x43100,
    .swis = {swis, COUNT_OF(swis)},
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .state_size = sizeof(struct blanker),
    .initialise = initialise,
    .finalise = finalise,
    .destroy = destroy,
    .notes = "Issues Service_ScreenBlanked (&7A) and Service_ScreenRestored (&7B).",
};
