#include "window/choice.h"

void choice_set(struct choice *choice, GStrv labels, guint chosen)
{
    choice->revision += !choice->labels || !g_strv_equal((const char *const *)labels,
                                                         (const char *const *)choice->labels);
    g_strfreev(choice->labels);
    choice->labels = labels;
    choice->chosen = chosen;
}

void choice_clear(struct choice *choice)
{
    g_clear_pointer(&choice->labels, g_strfreev);
}
