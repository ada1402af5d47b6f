/* Only a file of the EEPROM's very size is taken, because the run will write over it. */
#include "sim/output/eeprom.h"

#include <string.h>

#include "format/common/infile.h"
#include "os/outfile.h"

bool eeprom_load(struct mcu *mcu, const char *path, GError **error)
{
    if (!path)
        return true;
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return outfile_check(path, false, error); /* better to fail before the run */

    size_t size, length = 0;
    uint8_t *eeprom = mcu_eeprom(mcu, &size);
    struct infile *file = NULL;
    const uint8_t *bytes = NULL;
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
        !((file = infile_open(path, error)) &&
          (bytes = infile_peek(file, size + 1, &length, error)))) {
        g_clear_pointer(&file, infile_close);
        return false;
    }
    if (bytes && length == size)
        memcpy(eeprom, bytes, size);
    g_clear_pointer(&file, infile_close);
    return length == size ||
           fail(error, "%s: not an EEPROM of %zu bytes; name a new file for a blank one", path,
                size);
}

bool eeprom_save(struct mcu *mcu, const char *path, GError **error)
{
    if (!path)
        return true;
    size_t size;
    const uint8_t *eeprom = mcu_eeprom(mcu, &size);
    return outfile_save(path, true, eeprom, size, error);
}
