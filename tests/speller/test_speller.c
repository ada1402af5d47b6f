/* The speller's rules, and a closed loop through the firmware with made-up blinks. */
#include "collect.h"
#include "operator.h"
#include "suite.h"

static struct speller *new_speller(void)
{
    static struct speller speller;
    static struct speller_layout layout;
    write_text("layout", "// mine\nA  Я\tyes DELETE\n\n# space\n");
    ck_assert(speller_layout_load(&layout, "layout", NULL));
    speller_init(&speller, &layout, 1);
    return &speller;
}

/* Chooses the nth item of a scan that starts at *now_s, late enough that the next is lit. */
static void pick(struct speller *speller, double *now_s, int nth)
{
    double meant_s = *now_s + nth + 1.4;
    speller_choose(speller, meant_s, *now_s = meant_s + 0.3);
}

START_TEST(rows_then_cells_with_delete_and_two_ways_out)
{
    struct speller *speller = new_speller();
    double now_s = 0;
    const int picks[] = {
        0, 2, 1, 1, 0, 1, 0, 1, 0, 3, /* wrong row, back */ 1, 2, /* round once */ 3, 0};
    for (size_t i = 0; i < G_N_ELEMENTS(picks); i++)
        pick(speller, &now_s, picks[i]);
    ck_assert_str_eq(speller->text->str, "yes Я#");
    pick(speller, &now_s, 1);
    speller_advance(speller, now_s + 3.6);
    ck_assert(speller->scan.lit[0].row == 0 && speller->scan.lit[0].cell == SPELLER_NO_CELL);
    speller_clear(speller);
}
END_TEST

START_TEST(nothing_is_chosen_in_standby_or_a_pause_or_just_after)
{
    struct speller *speller = new_speller();
    double now_s = 0;
    pick(speller, &now_s, 1);
    speller_set_paused(speller, true, now_s);
    pick(speller, &now_s, 0);
    speller_set_paused(speller, false, now_s);
    speller_choose(speller, now_s - 0.1, now_s + 0.2);
    ck_assert(speller->text->len == 0 && speller->scan.lit[0].row == 1 &&
              speller->scan.lit[0].cell == 0);

    pick(speller, &now_s, 0);
    speller_undo(speller, now_s + 1);
    ck_assert_str_eq(speller->text->str, "#");
    speller_undo(speller, now_s - 1);
    speller_set_standby(speller, true, now_s);
    pick(speller, &now_s, 0);
    pick(speller, &now_s, 0);
    ck_assert_str_eq(speller->text->str, "");
    speller_clear(speller);
}
END_TEST

static int compare_texts(const void *one, const void *other)
{
    return strcmp(*(char *const *)one, *(char *const *)other);
}

static char *sorted_texts(const char *name)
{
    static struct speller_layout layout;
    ck_assert(speller_layout_load(&layout, name, NULL));
    g_autoptr(GPtrArray) texts = g_ptr_array_new();
    for (size_t row = 0; row < layout.rows; row++) {
        for (size_t cell = 0; cell < layout.lengths[row]; cell++)
            g_ptr_array_add(texts, layout.cells[row][cell].text);
    }
    g_ptr_array_sort(texts, compare_texts);
    g_ptr_array_add(texts, NULL);
    return g_strjoinv("", (char **)texts->pdata);
}

START_TEST(each_layout_has_its_whole_alphabet_once)
{
    const char *const names[] = {"latin", "latin-frequency", "russian", "russian-frequency"};
    g_autofree char *texts = sorted_texts(names[_i]);
    ck_assert_str_eq(texts, _i < 2 ? " !,.0123456789?ABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                   : " !,.0123456789?ЁАБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ");
}
END_TEST

START_TEST(an_operator_types_through_the_board_and_a_lossy_radio)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GArray) background = g_array_new(FALSE, FALSE, sizeof(double)),
                      blink = g_array_copy(background);
    g_autoptr(GPtrArray) blinks = g_ptr_array_new();
    for (int i = 0; i < 20 * PERSON_RATE_HZ; i++)
        g_array_append_vals(background, &(double){g_rand_double_range(random, -15, 15)}, 1);
    for (int i = 0; i <= 40; i++)
        g_array_append_vals(blink, &(double){150 * pow(sin(G_PI * i / 40), 2)}, 1);
    g_ptr_array_add(blinks, blink);

    const char *const selections[] = {"blink", "double", "strong"};
    g_autofree char *firmware =
        g_build_filename(g_getenv("RADIOEEG_BUILD"), "firmware/radio.elf", NULL);
    struct trial trial = {
        .person = &(struct person){background, blinks},
        .firmware = firmware,
        .phrase = "HI 5",
        .options = {.selection = selections[_i], .step_s = 1, .path = "typed.txt"},
        .blinks_a_minute = _i ? 15 : 0,
        .block_loss = 0.01,
        .seed = 1};
    struct trial_result result = run_trial(&trial);
    ck_assert(result.is_finished);
    ck_assert_int_le(result.edits, 6);
    g_autofree char *saved = NULL;
    ck_assert(g_file_get_contents("typed.txt", &saved, NULL, NULL));
    ck_assert_str_eq(saved, "HI 5\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, rows_then_cells_with_delete_and_two_ways_out);
    tcase_add_test(tests, nothing_is_chosen_in_standby_or_a_pause_or_just_after);
    tcase_add_loop_test(tests, each_layout_has_its_whole_alphabet_once, 0, 4);
    tcase_add_loop_test(tests, an_operator_types_through_the_board_and_a_lossy_radio, 0, 3);
}
