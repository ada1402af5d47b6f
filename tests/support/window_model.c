#include "window_model.h"

#include "collect.h"
#include "suite.h"

#define SETTINGS "radioeeg/settings.ini"

struct model model;

void begin(const char *settings)
{
    g_autofree char *here = g_get_current_dir();
    g_setenv("XDG_CONFIG_HOME", here, TRUE);
    g_setenv("XDG_CACHE_HOME", here, TRUE);
    g_setenv("XDG_DATA_HOME", here, TRUE);
    g_mkdir_with_parents("radioeeg", 0700);
    write_text(SETTINGS, settings);
    model_init(&model, false);
}

void end(void)
{
    model_close(&model);
    tick_until(model_has_closed(&model));
    model_clear(&model);
}

const char *chosen_label(const struct choice *choice)
{
    return choice->labels[choice->chosen];
}
