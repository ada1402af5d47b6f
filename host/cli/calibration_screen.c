#include "cli/calibration_screen.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "base/word_wrap.h"
#include "cli/ansi.h"
#include "cli/speller_screen.h"
#include "os/terminal.h"

#define ADVICE "\033[1;33m"

#define BAR_WIDTH   20
#define MOST_WIDTH  76
#define WEARER_ROOM 66 /* columns, for the line with the wearer's eyes */

static const char *style(const char *code)
{
    return terminal_shows_messages() ? code : "";
}

static int text_width(void)
{
    return CLAMP(terminal_columns() - 4, 20, MOST_WIDTH);
}

/* Indented by two spaces. The style starts after the first indent. */
static void print_wrapped(const char *code, const char *text)
{
    g_autofree char *plain = text_to_one_line(text);
    g_autofree char *lines = word_wrap(" ", plain, (size_t)text_width() + 2);
    fprintf(stderr, "  %s%s%s\n", style(code), lines + MIN(strlen(lines), 2), style(PLAIN));
}

void calibration_screen_erase(struct calibration_screen *screen)
{
    if (*screen->line)
        fputs(CLEAR_LINE, stderr);
    *screen->line = '\0';
}

static void draw_countdown(struct calibration_screen *screen, struct guide_prompt prompt,
                           struct wearer *wearer)
{
    g_autoptr(GString) line = g_string_new(prompt.is_cue ? "  " LIT " BLINK " PLAIN : "     *   ");
    g_string_append(line, "  [");
    for (int i = 0; i < BAR_WIDTH; i++)
        g_string_append_c(line,
                          (i + 0.5) / BAR_WIDTH < prompt.done_s / prompt.length_s ? '#' : '-');
    g_string_append_printf(line, "] " BOLD "%2d s" PLAIN,
                           (int)ceil(fmax(0, prompt.length_s - prompt.done_s)));
    if (wearer && terminal_columns() >= WEARER_ROOM)
        g_string_append_printf(line, "   %s simulated wearer", eyes_as_text(wearer_status(wearer)));
    if (!g_str_equal(line->str, screen->line))
        fprintf(stderr, "\r%s\033[K", line->str);
    g_strlcpy(screen->line, line->str, sizeof screen->line);
}

void calibration_screen_draw(struct calibration_screen *screen, struct guide_prompt prompt,
                             struct wearer *wearer)
{
    if (prompt.title != screen->title) {
        calibration_screen_erase(screen);
        g_autofree char *detail = g_strconcat(prompt.detail, ".", NULL);
        fputc('\n', stderr);
        print_wrapped(BOLD, screen->title = prompt.title);
        print_wrapped("", detail);
    }
    if (terminal_shows_messages())
        draw_countdown(screen, prompt, wearer);
}

void ring_bell(struct wearer *wearer)
{
    if (terminal_shows_messages())
        fputc('\a', stderr);
    if (wearer)
        wearer_hear_bell(wearer);
}

static void print_banner(const struct result_message *result)
{
    static const char *const colours[] = {
        [RESULT_GOOD] = "\033[30;102m", [RESULT_MIXED] = LIT, [RESULT_BAD] = "\033[1;97;41m"};
    g_autofree char *title = g_ascii_strup(result->title, -1);
    if (!terminal_shows_messages()) {
        fprintf(stderr, "  %s\n", title);
        return;
    }
    for (int row = 0; row < 3; row++)
        fprintf(stderr, "  %s  %-*s" PLAIN "\n", colours[result->tone], text_width() - 2,
                row == 1 ? title : "");
}

void print_result_message(const struct result_message *result)
{
    static const char *const codes[] = {
        [LINE_HEADING] = BOLD, [LINE_FACT] = "", [LINE_ADVICE] = ADVICE, [LINE_NOTE] = FAINT};
    fputc('\n', stderr);
    print_banner(result);
    for (size_t i = 0; i < result->line_count; i++) {
        enum line_kind kind = result->lines[i].kind;
        if (i == 0 || kind == LINE_HEADING || kind == LINE_NOTE)
            fputc('\n', stderr);
        print_wrapped(codes[kind], result->lines[i].text);
    }
    fputc('\n', stderr);
}
