/* The host's main loop: running the client, waiting for it, and passing on output, Escape and events. */
#include <stdlib.h>

#include "base/bytes.h"
#include "guesses/waiting.h"
#include "mos/timers.h"
#include "tube/private.h"

/* Taken from the budget at each return to the host, so that it ends even if no instruction runs. */
enum { COST_OF_RETURN = 100 };

struct tube *tube_create(struct mos *mos, const struct tube_client *client)
{
    struct tube *tube = calloc(1, sizeof *tube);
    if (!tube)
        return NULL;
    tube->mos = mos;
    tube->client = *client;
    tube->type = TUBE_RELEASE;
    return tube;
}

void tube_destroy(struct tube *tube)
{
    if (tube)
        buffer_free(&tube->stage);
    free(tube);
}

/* The error is copied, for the MOS may make another before this one is reported. */
void tube_fail(struct tube *tube, const struct os_error *error)
{
    if (!error || tube->failure)
        return;
    tube->failure =
        error == &os_diverted ? error : error_format(&tube->errors, error->number, "%s", error->text);
    tube->wants_host = true;
}

void tube_breach(struct tube *tube, const char *format, ...)
{
    struct error_buffer cause;
    va_list arguments;
    va_start(arguments, format);
    error_vformat(&cause, 0, format, arguments);
    va_end(arguments);
    tube_fail(tube,
              error_format(&cause, 0, "The second processor broke the Tube's protocol: %s", cause.text));
}

void tube_print_waiting_output(struct tube *tube)
{
    while (tube->to_host[TUBE_R1].count > 0 && !tube->transferring && !tube->failure) {
        uint8_t byte = tube_queue_take(&tube->to_host[TUBE_R1]);
        if (tube->in_banner && byte == 0) {
            tube->in_banner = false;
            tube->wants_host = true;
        } else {
            tube_fail(tube, mos_oswrch(tube->mos, byte));
        }
    }
}

/* An event waits in the MOS until the client has read the one before. */
void tube_pass_on_interrupts(struct tube *tube)
{
    struct mos *mos = tube->mos;
    struct mos_event event;
    if (tube->escape_sent != mos->escape && tube->to_client[TUBE_R1].count < TUBE_QUEUE_SIZE / 2) {
        tube->escape_sent = mos->escape;
        tube_send(tube, TUBE_R1, &(uint8_t){mos->escape ? TUBE_ESCAPE_SET : TUBE_ESCAPE_CLEAR}, 1);
    }
    if (tube->to_client[TUBE_R1].count == 0 && mos_take_event(mos, &event))
        tube_send(tube, TUBE_R1, (const uint8_t[]){0, event.y, event.x, event.number}, 4);
    mos->attention = false;
}

void tube_run_client(struct tube *tube, uint32_t instructions)
{
    struct mos *mos = tube->mos;
    if (!tube->transferring)
        tube->until_poll = mos_trim_budget(mos, (int32_t)tube->until_poll);
    if (tube->until_poll <= 0 && !tube->failure) {
        tube_fail(tube, tube->transferring ? mos_poll_host(mos) : mos_poll(mos));
        tube->until_poll = mos_budget(mos);
    }
    if (tube->failure)
        return;
    if (!tube->transferring && !tube->in_banner)
        tube_pass_on_interrupts(tube);
    uint64_t before = mos->clock.instructions;
    tube->wants_host = false;
    tube_fail(tube, tube->client.run(tube->client.context, (uint32_t)MIN_OF(instructions, tube->until_poll)));
    tube->until_poll -= (int64_t)(mos->clock.instructions - before) + COST_OF_RETURN;
}

bool tube_is_waiting(const struct tube *tube)
{
    return tube->transferring || tube->in_banner || tube->in_interrupt || tube->polls >= TUBE_IDLE_POLLS;
}

/* Only Escape or an event can end a client's wait while the host too is waiting, and they come through R1. */
static void wait_for_client(struct tube *tube)
{
    struct mos *mos = tube->mos;
    uint64_t before = mos->clock.instructions;
    tube->polls = tube->polled = 0;
    tube_run_client(tube, UINT32_MAX);
    if (tube->wants_host ||
        !guess_only_polls_tube(&mos->guesses, tube->polls, mos->clock.instructions - before))
        return;
    if (tube->polled & 1 << TUBE_R1)
        tube_fail(tube, mos_wait(mos, clock_microseconds(&mos->clock) + MICROSECONDS_PER_CENTISECOND));
    else
        tube_breach(tube, "it waits for the host, while the host waits for it");
}

uint8_t tube_receive(struct tube *tube)
{
    while (tube->to_host[TUBE_R2].count == 0 && !tube->failure)
        wait_for_client(tube);
    return tube->failure ? '\r' : tube_queue_take(&tube->to_host[TUBE_R2]);
}

const struct os_error *tube_step(struct tube *tube)
{
    if (tube->to_host[TUBE_R2].count == 0)
        wait_for_client(tube);
    if (tube->to_host[TUBE_R2].count > 0 && !tube->failure)
        tube_serve_command(tube, tube_receive(tube));
    const struct os_error *failure = tube->failure;
    tube->failure = NULL;
    return tube->mos->stopped ? &os_diverted : failure;
}

void tube_end_run(struct mos *mos, const struct os_error *error)
{
    if (!error || error == &os_diverted)
        return;
    console_report_line(mos, "brazil: %s", error->text);
    mos_stop(mos, STATUS_ERROR);
}
