#include "window/remedies.h"

#include "base/error.h"

/* An empty text drops a remedy that the window does not offer. */
const struct remedy_words WINDOW_REMEDIES = {{
    [REMEDY_RATE] = "Sample rate under Options",
    [REMEDY_RATE_IN_HZ] = "Sample rate under Options",
    [REMEDY_CORRECT_RATE] = "type {} as the Sample rate under Options, and press Enter",
    [REMEDY_COLUMNS] = "Columns under Options",
    [REMEDY_COLUMNS_VALUE] = "\"{}\" in Columns under Options",
    [REMEDY_COLUMNS_EXAMPLE] = "Columns under Options, such as \"{}\"",
    [REMEDY_DEVICE] = "the Device list",
    [REMEDY_DEVICE_VALUE] = "\"{}\" in the Device list",
    [REMEDY_DEVICE_OF_FILE] = "the command-line program", /* the Device list is for ports */
    [REMEDY_OTHER_DEVICE] = "choose another Device",
    [REMEDY_DEFAULT_DEVICE] = "choose \"radio\" in the Device list, not \"{}\"",
    [REMEDY_BAUD] = "the Baud list",
    [REMEDY_SET_BAUD] = "set the Baud list to",
    [REMEDY_LSL_MARKERS] = "LSL markers under Options",
    [REMEDY_CHANNEL] = "\"Stage from\" under Summary",
    [REMEDY_OTHER_CHANNEL] = "another in the Channel list",
    [REMEDY_CHANNEL_SUBSET] = "the command-line program",
    [REMEDY_PER_CHANNEL_SETTING] = "the \"{}\" setting",
    [REMEDY_LABELS] = "\"labels\" in the settings file",
    [REMEDY_ELECTRODES] = "Electrodes under Options",
    [REMEDY_STAGE_NUMBERS] = "the Numbers field under Summary",
    [REMEDY_STAGE_NUMBERS_VALUE] = "\"{}\" in the Numbers field under Summary",
    [REMEDY_IGNORE_REVIEW] = "",
    [REMEDY_IGNORE_DAMAGED_REVIEW] = "",
    [REMEDY_OVERWRITE] = "",
    [REMEDY_OVERWRITE_RECORDING] = "",
    [REMEDY_AUTOMATIC_NAME] = ", or put the date in the File name under Options",
    [REMEDY_LIST_PORTS] = "the Port list",
    [REMEDY_LIST_STREAMS] = "the last item of the Port list searches for them",
    [REMEDY_LIST_CHANNELS] = "the Channel list",
    [REMEDY_SIMULATE] = "choose the simulated device",
    [REMEDY_OPEN_FILE] = "Open…",
    [REMEDY_REPAIR] = "an export makes a mended copy",
    [REMEDY_CALIBRATE] = "Calibrate",
}};

char *window_error_text(const GError *error)
{
    return notice_text(error_notice(error), &WINDOW_REMEDIES);
}

char *window_event_text(const struct event *event)
{
    g_autofree char *text = notice_text(event_notice(event), &WINDOW_REMEDIES);
    return g_strconcat(event->has_heading ? "Warning: " : "", text, NULL);
}
