/* The parameters of the Sound system's commands. */
#include "riscos/commands/tail.h"
#include "riscos/modules/sound/private.h"

/* A number must be a whole word. */
static bool take_whole_number(const char **tail, uint32_t *number)
{
    return take_number(tail, number) && (!**tail || (*tail)[-1] == ' ');
}

bool sound_take_signed(const char **tail, uint32_t *number)
{
    bool negative = !parse_character(tail, '+') && parse_character(tail, '-');
    if (!take_whole_number(tail, number))
        return false;
    if (negative)
        *number = -*number;
    return true;
}

const struct os_error *sound_parse_number(const char *tail, uint32_t *number)
{
    if (count_words(tail) != 1)
        return &error_syntax;
    return sound_take_signed(&tail, number) ? NULL : &error_bad_sound_parameter;
}

const struct os_error *sound_take_channel(const char **tail, uint32_t *channel)
{
    if (!take_whole_number(tail, channel))
        return &error_bad_sound_parameter;
    return *channel - 1 < SOUND_CHANNELS ? NULL : &error_bad_sound_channel;
}

const struct os_error *sound_parse_note(const char *tail, struct sound_note *note, uint32_t *beats)
{
    if (count_words(tail) != (beats ? 5 : 4))
        return &error_syntax;
    const struct os_error *error = sound_take_channel(&tail, &note->channel);
    if (error)
        return error;
    bool is_good = sound_take_signed(&tail, &note->amplitude) && take_whole_number(&tail, &note->pitch) &&
                   take_whole_number(&tail, &note->duration) && (!beats || take_whole_number(&tail, beats));
    return is_good ? NULL : &error_bad_sound_parameter;
}
