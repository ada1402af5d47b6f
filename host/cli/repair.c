/* radioeeg repair */
#include <inttypes.h>

#include "base/number.h"
#include "cli/command.h"
#include "format/edf/edf_repair.h"
#include "os/stop.h"

static void report(const char *path, const struct edf_repair *repair)
{
    bool is_repaired = repair->damage || repair->is_rewritten;
    if (common.json) {
        struct json json = json_begin();
        json_boolean(&json, "repaired", is_repaired);
        json_integer(&json, "records", repair->records);
        json_number(&json, "duration_s", repair->duration_s);
        json_string(&json, "tail_file", repair->tail_path);
        json_print(&json);
        return;
    }
    if (repair->damage)
        say("%s: %s", path, repair->damage);
    if (repair->is_rewritten)
        say("%s: an earlier radioeeg wrote notes where EDFbrowser and EDFlib refuse them", path);
    say("%s: %s; it lasts %s", path, is_repaired ? "mended" : "needs no repair",
        number_as_clock(repair->duration_s).text);
    if (repair->tail_path)
        say("%s: keeps what followed the last whole record (%" PRId64 " bytes)", repair->tail_path,
            repair->tail_size);
}

static bool run(char **operands, GError **error)
{
    if (g_str_equal(operands[0], "-"))
        return fail_usage(error, "repair works in place; name a file");
    stop_requests_note(STOP_NOTE_FIRST); /* so that no hidden half of a copy is left */
    struct edf_repair repair;
    bool ok = edf_repair(operands[0], &repair, error);
    if (ok)
        report(operands[0], &repair);
    edf_repair_clear(&repair);
    return ok;
}

const struct command repair_command = {
    .name = "repair",
    .operands = "FILE.edf",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Mend an EDF or BDF file that other programs refuse",
    .details =
        "Sets the header's record count to what the file holds. Bytes after the last whole\n"
        "record are moved to FILE.edf.tail, so nothing is destroyed. A file from an earlier\n"
        "radioeeg, which EDFbrowser refuses, is replaced by an exact copy that it accepts.\n\n"
        "Examples:\n"
        "  radioeeg repair night.edf\n",
    .run = run,
};
