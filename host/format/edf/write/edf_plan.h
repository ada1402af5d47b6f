/* Chooses the format, record length, scales and labels with which a stream changes least. */
#ifndef FORMAT_EDF_WRITE_EDF_PLAN_H
#define FORMAT_EDF_WRITE_EDF_PLAN_H

#include "format/edf/header/edf_header.h"

/* The first channel that 16 bits would coarsen, or NULL. */
const struct channel *edf_find_wide_channel(const struct stream_info *info);

/*
 * One signal for each channel, then one for annotations. Adds a notice for each way in which the
 * file will differ from the stream.
 */
bool edf_plan(struct edf_header *header, const struct stream_info *info, size_t sample_size,
              bool is_live, const char *path, GArray *notices, GError **error);

void edf_set_annotation_size(struct edf_header *header, size_t bytes);

/* `wanted` bytes for annotations, or less if on the way from `size` some programs would fail. */
size_t edf_grow_area(const struct edf_header *header, size_t size, size_t wanted);

#endif
