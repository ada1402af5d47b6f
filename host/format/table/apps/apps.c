#include "format/table/apps/apps.h"

#include "format/table/apps/app.h"

extern const struct app openbci_sd_app, openbci_app, brainflow_app, mind_monitor_app, muse_lsl_app,
    opensignals_app, emotiv_app, mindflex_app, ads1115_app;

static const struct app *const apps[] = {
    &openbci_sd_app,  &openbci_app, &brainflow_app, &mind_monitor_app, &muse_lsl_app,
    &opensignals_app, &emotiv_app,  &mindflex_app,  &ads1115_app,
};

bool apps_prepare(struct head *head)
{
    for (size_t i = 0; i < G_N_ELEMENTS(apps); i++) {
        if (apps[i]->prepare && apps[i]->prepare(head))
            return true;
    }
    return false;
}

void apps_recognise(struct head *head)
{
    if (head->layout->is_ours)
        head->layout->kind = "radioeeg CSV";
    for (size_t i = 0; !head->layout->is_ours && i < G_N_ELEMENTS(apps); i++) {
        if (apps[i]->recognise(head))
            return;
    }
}
