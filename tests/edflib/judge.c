/*
 * Prints what EDFlib reads in a file, for tests/support/judges.py. Versions of EDFlib lay out their
 * structs differently under one soname, so this is compiled once against each version's header.
 *
 * Each item is a line with its name and size, and then that many bytes.
 */
#include <edflib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Later versions prefer "sex" to "gender", and their header has no version to ask for. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static void put_bytes(const char *name, const void *bytes, size_t size)
{
    printf("%s %zu\n", name, size);
    fwrite(bytes, 1, size, stdout);
}

static void put_text(const char *name, const char *text)
{
    put_bytes(name, text, strlen(text));
}

static void put_number(const char *name, long long number)
{
    char text[24];
    snprintf(text, sizeof text, "%lld", number);
    put_text(name, text);
}

static void put_header(const struct edf_hdr_struct *header)
{
    char start[96];
    snprintf(start, sizeof start, "%d-%02d-%02dT%02d:%02d:%02d.%06lld", header->startdate_year,
             header->startdate_month, header->startdate_day, header->starttime_hour,
             header->starttime_minute, header->starttime_second, header->starttime_subsecond / 10);
    put_text("start", start);
    put_text("patient", header->patient);
    put_text("recording", header->recording);
    put_text("patientcode", header->patientcode);
    put_text("gender", header->gender);
    put_text("birthdate", header->birthdate);
    put_text("patient_name", header->patient_name);
    put_text("patient_additional", header->patient_additional);
    put_text("admincode", header->admincode);
    put_text("technician", header->technician);
    put_text("equipment", header->equipment);
    put_text("recording_additional", header->recording_additional);
}

static void put_signal(const struct edf_hdr_struct *header, int signal)
{
    int count = (int)header->signalparam[signal].smp_in_file;
    double *values = calloc((size_t)count + 1, sizeof *values);
    if (!values || edfread_physical_samples(header->handle, signal, count, values) != count)
        abort();
    put_text("label", header->signalparam[signal].label);
    put_text("transducer", header->signalparam[signal].transducer);
    put_bytes("values", values, (size_t)count * sizeof *values);
    free(values);
}

static void put_annotation(int handle, int index)
{
    struct edf_annotation_struct annotation;
    if (edf_get_annotation(handle, index, &annotation) != 0)
        abort();
    put_number("onset", annotation.onset);
    put_text("duration", annotation.duration);
    put_text("text", annotation.annotation);
}

int main(int count, char **arguments)
{
    static struct edf_hdr_struct header;
    if (count < 2) {
        printf("%d\n", edflib_version());
    } else if (edfopen_file_readonly(arguments[1], &header, EDFLIB_READ_ALL_ANNOTATIONS) != 0) {
        put_number("refused", header.filetype);
    } else {
        put_header(&header);
        for (int signal = 0; signal < header.edfsignals; signal++)
            put_signal(&header, signal);
        for (int index = 0; index < header.annotations_in_file; index++)
            put_annotation(header.handle, index);
        edfclose_file(header.handle);
    }
    return fflush(stdout) != 0 || ferror(stdout);
}
