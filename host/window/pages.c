#include "window/pages.h"

#include <glib/gstdio.h>

#include "os/outfile.h"
#include "report/analysis_page.h"
#include "report/page.h"
#include "report/sleep_file.h"
#include "window/staging.h"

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

static bool report_job(struct job *job, struct source *source, void *data, GError **error)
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

static bool hypnogram_job(struct job *job, struct source *source, void *data, GError **error)
{
    struct page_request *request = data;
    struct scored_night scored;
    g_autoptr(GArray) notices = event_list_new(); /* the page itself says what matters of them */
    bool ok = request->night ? scored_night_adopt(&scored, g_steal_pointer(&request->night),
                                                  &request->stages, notices, error)
                             : scored_night_begin(&scored, source, job_path(job), &request->stages,
                                                  notices, error) &&
                                   staging_read_night(job, source, scored.night, error) &&
                                   scored_night_finish(&scored, error);
    ok = ok && sleep_file_save(scored.night, scored.reference, request->path, true, error);
    scored_night_clear(&scored);
    return ok;
}

static const struct {
    const char *title, *suffix;
    job_fn *make;
} KINDS[] = {
    [PAGE_REPORT] = {"Report", "-report.pdf", report_job},
    [PAGE_SLEEP] = {"Sleep Stages", "-sleep.pdf", hypnogram_job},
};

struct page *page_ref(struct page *page)
{
    return g_rc_box_acquire(page);
}

static void clear_page(void *data)
{
    struct page *page = data;
    g_string_chunk_free(page->texts);
    night_free(page->night);
    g_bytes_unref(page->png);
    message_dismiss(&page->message);
}

void page_unref(void *page)
{
    g_rc_box_release_full(page, clear_page);
}

char *page_usual_name(const struct page *page)
{
    return document_name_with(page->input, KINDS[page->kind].suffix);
}

static void end_work(struct pages *pages)
{
    if (pages->job)
        job_finish(g_steal_pointer(&pages->job), NULL, NULL);
    if (pages->scratch_folder) {
        g_unlink(pages->request.path);
        g_rmdir(pages->scratch_folder);
    }
    g_clear_pointer(&pages->page, page_unref);
    g_clear_pointer(&pages->scratch_folder, g_free);
    g_clear_pointer(&pages->request.path, g_free);
}

/* Takes over its arguments. */
static void start_work(struct pages *pages, struct page *page, char *output, char *scratch_folder)
{
    end_work(pages);
    pages->page = page;
    pages->request.path = output;
    pages->request.stages = page->stages;
    pages->request.night = page->night ? night_copy(page->night) : NULL;
    pages->scratch_folder = scratch_folder;
    pages->job = job_start(page->input, page->night ? NULL : &page->options, KINDS[page->kind].make,
                           &pages->request);
}

void pages_make(struct pages *pages, enum page_kind kind, const struct document *document,
                size_t channel, struct night *night, struct stage_files stages,
                struct message *message)
{
    g_autoptr(GError) error = NULL;
    char *folder = g_dir_make_tmp("radioeeg-XXXXXX", &error);
    if (!folder) {
        message_show_error(message, "", error);
        return;
    }
    struct page *page = g_rc_box_new(struct page);
    *page = (struct page){kind,           KINDS[kind].title, g_string_chunk_new(256),
                          document->path, document->options, .stages = stages};
    g_autofree char *number = channel > 0 ? g_strdup_printf("%zu", channel) : NULL;
    page->options.channels = number;
    page->night = night && kind == PAGE_SLEEP ? night_copy(night) : NULL;
    const char **texts[] = {&page->input, &page->options.channels, &page->stages.review_text,
                            &page->stages.reference, &page->stages.numbers};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        *texts[i] = *texts[i] ? g_string_chunk_insert(page->texts, *texts[i]) : NULL;
    start_work(pages, page, g_build_filename(folder, "page.png", NULL), folder);
}

void pages_save(struct pages *pages, struct page *page, const char *path)
{
    message_dismiss(&page->message);
    if (pages->job)
        message_show(&page->message, MESSAGE_PROBLEM,
                     "%s: not saved, as a page is still being made; save again when that is done",
                     path);
    else if (path_is_page(path) && !paths_are_one_file(path, page->input))
        start_work(pages, page_ref(page), g_strdup(path), NULL);
    else
        message_show(&page->message, MESSAGE_PROBLEM,
                     "%s: not saved; end the name with .pdf, .png or .svg", path);
}

static bool offer_for_showing(struct pages *pages, GError **error)
{
    char *bytes;
    gsize length;
    if (!g_file_get_contents(pages->request.path, &bytes, &length, error))
        return false;
    pages->page->png = g_bytes_new_take(bytes, length);
    g_clear_pointer(&pages->ready, page_unref);
    pages->ready = page_ref(pages->page);
    return true;
}

void pages_tick(struct pages *pages, struct message *message)
{
    if (!pages->job || !job_is_done(pages->job))
        return;
    g_autoptr(GError) error = NULL;
    message = pages->scratch_folder ? message : &pages->page->message;
    if (!job_finish(g_steal_pointer(&pages->job), NULL, &error) ||
        (pages->scratch_folder && !offer_for_showing(pages, &error)))
        message_show_error(message, "", error);
    else if (!pages->scratch_folder)
        message_show(message, MESSAGE_NEWS, "Saved %s", pages->request.path);
    end_work(pages);
}

void pages_clear(struct pages *pages)
{
    end_work(pages);
    g_clear_pointer(&pages->ready, page_unref);
}
