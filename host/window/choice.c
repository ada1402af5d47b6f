#include "window/choice.h"

void choice_set(struct choice *choice, GStrv labels, guint chosen)
{
    choice->revision += !choice->labels || !g_strv_equal((const char *const *)labels,
                                                         (const char *const *)choice->labels);
    g_strfreev(choice->labels);
    choice->labels = labels;
    choice->chosen = chosen;
}

void choice_set_unavailable(struct choice *choice, guint32 items)
{
    choice->revision += items != choice->unavailable;
    choice->unavailable = items;
}

gboolean choice_is_available(const struct choice *choice, guint item)
{
    return item >= 32 || !(choice->unavailable >> item & 1);
}

gboolean choice_has_alternative(const struct choice *choice)
{
    for (guint i = 0; choice->labels[i]; i++) {
        if (i != choice->chosen && choice_is_available(choice, i))
            return TRUE;
    }
    return FALSE;
}

void choice_clear(struct choice *choice)
{
    g_clear_pointer(&choice->labels, g_strfreev);
}
