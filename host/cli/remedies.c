#include "cli/remedies.h"

#include "base/error.h"

const struct remedy_words CLI_REMEDIES = {{
    [REMEDY_RATE] = "--rate",
    [REMEDY_RATE_IN_HZ] = "--rate HZ",
    [REMEDY_CORRECT_RATE] = "\"radioeeg convert --rate {}\" makes a corrected copy",
    [REMEDY_COLUMNS] = "--columns",
    [REMEDY_COLUMNS_VALUE] = "--columns {}",
    [REMEDY_COLUMNS_EXAMPLE] = "--columns, such as --columns {}",
    [REMEDY_DEVICE] = "--device",
    [REMEDY_DEVICE_VALUE] = "--device {}",
    [REMEDY_DEVICE_OF_FILE] = "--device",
    [REMEDY_OTHER_DEVICE] = "name another --device",
    [REMEDY_DEFAULT_DEVICE] = "leave out --device {}",
    [REMEDY_BAUD] = "--baud",
    [REMEDY_SET_BAUD] = "give --baud",
    [REMEDY_LSL_MARKERS] = "--lsl-markers",
    [REMEDY_CHANNEL] = "--channel",
    [REMEDY_OTHER_CHANNEL] = "another --channel",
    [REMEDY_CHANNEL_SUBSET] = "--channel",
    [REMEDY_PER_CHANNEL_SETTING] = "--{}",
    [REMEDY_LABELS] = "--labels",
    [REMEDY_ELECTRODES] = "--electrodes",
    [REMEDY_STAGE_NUMBERS] = "--stage-numbers",
    [REMEDY_STAGE_NUMBERS_VALUE] = "--stage-numbers {}",
    [REMEDY_IGNORE_REVIEW] = "; --stages model leaves them out",
    [REMEDY_IGNORE_DAMAGED_REVIEW] = ", or leave the file out with --stages model",
    [REMEDY_OVERWRITE] = ", or add --force to overwrite it",
    [REMEDY_OVERWRITE_RECORDING] = ". With --force, the old recording would be lost",
    [REMEDY_AUTOMATIC_NAME] = ", or leave out -o to get one every time (see --pattern)",
    [REMEDY_LIST_PORTS] = "\"radioeeg ports\"",
    [REMEDY_LIST_STREAMS] = "\"radioeeg ports --lsl\" lists them",
    [REMEDY_LIST_CHANNELS] = "\"radioeeg info\"",
    [REMEDY_SIMULATE] = "try the simulated device with \"radioeeg record simulated\"",
    [REMEDY_OPEN_FILE] = "\"radioeeg convert\"",
    [REMEDY_REPAIR] = "\"radioeeg repair\" mends the file",
    [REMEDY_CALIBRATE] = "radioeeg calibrate",
}};

char *cli_error_text(const GError *error)
{
    return notice_text(error_notice(error), &CLI_REMEDIES);
}

char *cli_event_text(const struct event *event)
{
    g_autofree char *text = notice_text(event_notice(event), &CLI_REMEDIES);
    return g_strconcat(event->has_heading ? "warning: " : "", text, NULL);
}
