#include "view/page_job.h"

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

bool report_job(struct job *job, struct source *source, void *path, GError **error)
{
    struct analysis_options options = {.epoch_s = USUAL_EPOCH_S};
    bands_parse(options.bands, NULL, NULL);
    struct reporting reporting = {
        .analysis = analysis_new(source_info(source), job_path(job), &options, error)};
    struct outfile *file = NULL;
    bool ok = reporting.analysis && (file = outfile_open(path, true, error)) &&
              report_init(&reporting.report, reporting.analysis, error) &&
              job_read_all(job, source, take_for_report, &reporting, error) &&
              analysis_finish(reporting.analysis, error) &&
              report_save(&reporting.report, file, error);
    outfile_free(file);
    report_clear(&reporting.report);
    analysis_free(reporting.analysis);
    return ok;
}

static bool take_for_stages(void *stager, struct block *block, G_GNUC_UNUSED GError **error)
{
    sleep_stager_add(stager, block);
    return true;
}

bool hypnogram_job(struct job *job, struct source *source, void *path, GError **error)
{
    struct sleep_stager *stager = sleep_stager_new(source_info(source), job_path(job), error);
    const struct sleep_result *result = NULL;
    if (stager && job_read_all(job, source, take_for_stages, stager, error))
        result = sleep_stager_finish(stager, error);
    bool ok = result && sleep_file_save(result, NULL, path, true, error);
    sleep_stager_free(stager);
    return ok;
}
