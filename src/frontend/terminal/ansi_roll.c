#include "frontend/terminal/ansi_roll.h"

#include <stdlib.h>

#include "base/encoding.h"

/* Lines are counted modulo 2^32. */
static int32_t lines_between(int32_t from, int32_t to)
{
    return (int32_t)((uint32_t)to - (uint32_t)from);
}

static uint8_t *last_fold(struct ansi_roll *roll)
{
    return &roll->folds[(uint32_t)roll->at.y % ROLL_LINES_KEPT];
}

void ansi_roll_restart(struct ansi_roll *roll, struct point at)
{
    *roll = (struct ansi_roll){.text = roll->text, .at = at, .last_line = at.y};
}

/* Moves only the roll's own idea of the cursor, to a line's first row. Returns how far down it went. */
static int32_t go_to_line(struct ansi_roll *roll, int32_t height, int32_t line)
{
    int32_t rows = -roll->fold;
    roll->fold = 0;
    /* What has left the top of the terminal cannot be reached. */
    while (lines_between(roll->at.y, line) < 0 && lines_between(roll->at.y, roll->last_line) < height - 1) {
        roll->at.y = lines_between(1, roll->at.y);
        rows -= *last_fold(roll) + 1;
    }
    while (lines_between(roll->at.y, line) > 0) {
        bool is_new = roll->at.y == roll->last_line;
        rows += *last_fold(roll) + 1;
        roll->at.y = lines_between(-1, roll->at.y);
        if (is_new) {
            roll->last_line = roll->at.y;
            roll->line_used = false;
            *last_fold(roll) = 0;
        }
    }
    return rows;
}

/* Moves are relative where they can be, since a prompt on standard error may have begun the line. */
static void move_along(struct ansi_text *text, int32_t from, int32_t to)
{
    if (to == from)
        return;
    if (to == 0 && from != 1)
        ansi_add(text, "\r");
    else if (from == ROLL_UNKNOWN_COLUMN)
        ansi_add_format(text, "\033[%dG", to + 1);
    else
        ansi_add_format(text, "\033[%d%c", abs(to - from), to > from ? 'C' : 'D');
}

void ansi_roll_move(struct ansi_roll *roll, struct point terminal, struct point to)
{
    if (point_equal(roll->at, to))
        return;
    /* After its last column, terminals differ on where the cursor is. */
    int32_t column = roll->at.x - roll->fold * terminal.x;
    column = column >= 0 && column < terminal.x ? column : ROLL_UNKNOWN_COLUMN;
    int32_t rows = go_to_line(roll, terminal.y, to.y);
    if (roll->at.y == roll->last_line)
        *last_fold(roll) = (uint8_t)MAX_OF(*last_fold(roll), to.x / terminal.x);
    roll->fold = (uint8_t)MIN_OF(*last_fold(roll), to.x / terminal.x);
    roll->at.x = to.x;
    rows += roll->fold;
    if (rows < 0)
        ansi_add_format(&roll->text, "\033[%dA", -rows);
    for (; rows > 0; rows--, column = 0) {
        ansi_reset_style(&roll->text);
        ansi_add(&roll->text, "\r\n");
    }
    move_along(&roll->text, column, to.x % terminal.x);
}

void ansi_roll_put(struct ansi_roll *roll, struct point terminal, const struct screen_cell *cell)
{
    ansi_add_cell(&roll->text, cell);
    roll->fold = (uint8_t)(roll->at.x / terminal.x);
    roll->at.x += unicode_width(cell->unicode);
    *last_fold(roll) = MAX_OF(*last_fold(roll), roll->fold);
    roll->line_used |= roll->at.y == roll->last_line;
}

/* --- Characters that come a byte at a time */

static void put_at(struct ansi_roll *roll, struct point terminal, struct point at, struct screen_cell cell)
{
    ansi_roll_move(roll, terminal, at);
    ansi_roll_put(roll, terminal, &cell);
}

void ansi_roll_show_held(struct ansi_roll *roll, struct point terminal)
{
    for (; roll->shown_count < roll->held_count; roll->shown_count++)
        put_at(roll, terminal, roll->held[roll->shown_count].at, roll->held[roll->shown_count].cell);
}

void ansi_roll_release(struct ansi_roll *roll, struct point terminal)
{
    ansi_roll_show_held(roll, terminal);
    roll->held_count = roll->shown_count = 0;
}

static size_t decode_held(const struct ansi_roll *roll, uint32_t *unicode)
{
    uint8_t bytes[UTF8_LONGEST] = {0};
    for (size_t i = 0; i < roll->held_count; i++)
        bytes[i] = roll->held[i].code;
    return text_decode(bytes, roll->held_count, true, unicode);
}

static void put_joined(struct ansi_roll *roll, struct point terminal, uint32_t unicode)
{
    struct screen_cell cell = roll->held[0].cell;
    cell.unicode = ' ';
    for (size_t i = 0; i < roll->shown_count; i++)
        put_at(roll, terminal, roll->held[i].at, cell);
    cell.unicode = unicode;
    put_at(roll, terminal, roll->held[0].at, cell);
    roll->held_count = roll->shown_count = 0;
}

bool ansi_roll_put_byte(struct ansi_roll *roll, struct point terminal, struct roll_byte byte)
{
    uint32_t unicode;
    roll->held[roll->held_count++] = byte;
    size_t length = decode_held(roll, &unicode);
    if (length == TEXT_UNFINISHED)
        return false;
    if (length > 1 && !unicode_is_control(unicode)) {
        put_joined(roll, terminal, unicode);
        return true;
    }
    /* What came before this byte was Latin-1, but it may itself begin a character. */
    bool is_alone = roll->held_count == 1;
    roll->held_count -= !is_alone;
    ansi_roll_release(roll, terminal);
    return !is_alone && ansi_roll_put_byte(roll, terminal, byte);
}

/* --- Whole lines */

void ansi_roll_refold(struct ansi_roll *roll, struct point terminal)
{
    *last_fold(roll) = roll->fold = (uint8_t)(MAX_OF(roll->at.x - 1, 0) / terminal.x);
}

void ansi_roll_end_line(struct ansi_roll *roll, struct point terminal)
{
    ansi_roll_release(roll, terminal);
    ansi_roll_move(roll, terminal, (struct point){0, lines_between(-roll->line_used, roll->last_line)});
    ansi_reset_style(&roll->text);
}
