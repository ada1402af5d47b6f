/* The electrodes in the window's set-up. */
#include "suite.h"
#include "window_model.h"

START_TEST(each_device_keeps_its_own_electrodes)
{
    begin("[record]\nport=absent\n[radio]\nelectrodes=Cz\n");
    struct setup *setup = &model.setup;
    ck_assert_str_eq(setup_electrodes(setup), "Cz");
    setup_type_electrodes(setup, "Fzp");
    g_autofree char *problem = setup_electrodes_problem(setup);
    ck_assert_ptr_nonnull(strstr(problem, "no known electrode site"));
    setup_type_electrodes(setup, "Fpz-M1,Chin");
    ck_assert_ptr_null(setup_electrodes_problem(setup));
    setup_choose_device(setup, 1);
    ck_assert_str_eq(setup_electrodes(setup), "");
    setup_choose_device(setup, 0);
    model_clear(&model);

    model_init(&model, false);
    struct plan plan = setup_plan(setup);
    ck_assert(plan_complete(&plan, model.settings, NULL));
    ck_assert_str_eq(plan.source.kept.electrodes, "Fpz-M1,Chin");
    plan_clear(&plan);
    end();
}
END_TEST

START_TEST(those_of_the_simulated_device_are_recorded_and_not_saved)
{
    begin("[window]\nsimulate=yes\n[radio]\nelectrodes=Cz\n");
    ck_assert_str_eq(setup_electrodes(&model.setup), "");
    setup_type_electrodes(&model.setup, "Fp1-M1");
    model_start(&model);
    tick_until(model.live.recorder);
    ck_assert_str_eq(live_info(&model.live)->channels[0].label, "EEG Fp1-M1");
    ck_assert_str_eq(settings_get(model.settings, "radio", "electrodes"), "Cz");
    end();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_device_keeps_its_own_electrodes);
    tcase_add_test(tests, those_of_the_simulated_device_are_recorded_and_not_saved);
}
