#include "window/page_job.h"

#include "report/analysis_page.h"
#include "report/sleep_file.h"

struct reporting {
    struct analysis *analysis;
    struct report report;
};

static bool take_for_report(void *data, struct block *block, GError **error)
{
    struct reporting *reporting = data;
    return analysis_add(reporting->analysis, block, error) &&
           report_add(&reporting->report, block, error);
}

bool report_job(struct job *job, struct source *source, void *data, GError **error)
{
    const struct page_request *request = data;
    struct analysis_options options = {.epoch_s = USUAL_EPOCH_S};
    bands_parse(options.bands, NULL, NULL);
    struct reporting reporting = {
        .analysis = analysis_new(source_info(source), job_path(job), &options, error)};
    struct outfile *file = NULL;
    bool ok = reporting.analysis && (file = outfile_open(request->path, true, error)) &&
              report_init(&reporting.report, reporting.analysis, error) &&
              job_read_all(job, source, take_for_report, &reporting, error) &&
              analysis_finish(reporting.analysis, error) &&
              report_save(&reporting.report, file, error);
    outfile_free(file);
    report_clear(&reporting.report);
    analysis_free(reporting.analysis);
    return ok;
}

static bool take_for_night(void *night, struct block *block, G_GNUC_UNUSED GError **error)
{
    night_add(night, block);
    return true;
}

bool hypnogram_job(struct job *job, struct source *source, void *data, GError **error)
{
    const struct page_request *request = data;
    struct scored_night scored;
    g_autoptr(GArray) notices = event_list_new(); /* the page itself says what matters of them */
    bool ok =
        scored_night_begin(&scored, source, job_path(job), &request->stages, notices, error) &&
        job_read_all(job, source, take_for_night, scored.night, error) &&
        scored_night_finish(&scored, error) &&
        sleep_file_save(scored.night, scored.reference, request->path, true, error);
    scored_night_clear(&scored);
    return ok;
}
