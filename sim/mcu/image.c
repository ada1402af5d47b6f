/* Reads an AVR ELF file. simavr's own reader prints, and crashes on files that are not one. */
#include "sim/mcu/image.h"
#include "os/file.h"

#include <gelf.h>

#define CLOCK_SYMBOL "f_cpu_hz" /* set by mk/firmware.mk */
#define MAX_CLOCK_HZ 20000000   /* the fastest that these AVRs are rated for */
#define MIN_CLOCK_HZ 100000     /* below even their 128 kHz oscillator */
#define MAX_BYTES    (64 << 20) /* far above any AVR's ELF file */

/* avr-libc's start-up code leaves a note: a header, the memory sizes, then the chip's name. */
#define DEVICE_NOTE         ".note.gnu.avr.deviceinfo"
#define DEVICE_NOTE_NAME_AT 49

static uint32_t find_clock(Elf *elf, const GElf_Shdr *header, Elf_Data *symbols)
{
    GElf_Sym symbol;
    for (int i = 0; gelf_getsym(symbols, i, &symbol); i++)
        if (g_strcmp0(elf_strptr(elf, header->sh_link, symbol.st_name), CLOCK_SYMBOL) == 0)
            return (uint32_t)symbol.st_value;
    return 0;
}

static void read_section(struct image *image, Elf *elf, Elf_Scn *section, size_t names)
{
    GElf_Shdr header;
    Elf_Data *data = elf_getdata(section, NULL);
    const char *name = gelf_getshdr(section, &header) ? elf_strptr(elf, names, header.sh_name) : 0;
    if (!name || !data)
        return;

    bool is_data = g_str_equal(name, ".data");
    if (is_data || g_str_equal(name, ".bss") || g_str_equal(name, ".noinit"))
        image->static_bytes += data->d_size;
    if (!data->d_buf)
        return;

    if (g_str_equal(name, ".text"))
        g_byte_array_prepend(image->flash, data->d_buf, (guint)data->d_size);
    else if (is_data) /* its first values follow the code */
        g_byte_array_append(image->flash, data->d_buf, (guint)data->d_size);
    else if (header.sh_type == SHT_SYMTAB)
        image->clock_hz = find_clock(elf, &header, data);
    else if (g_str_equal(name, DEVICE_NOTE) && data->d_size > DEVICE_NOTE_NAME_AT && !image->chip)
        image->chip = g_strndup((const char *)data->d_buf + DEVICE_NOTE_NAME_AT,
                                data->d_size - DEVICE_NOTE_NAME_AT);
}

static bool read_elf(struct image *image, Elf *elf, GError **error)
{
    GElf_Ehdr header;
    size_t names;
    if (!gelf_getehdr(elf, &header) || header.e_machine != EM_AVR ||
        elf_getshdrstrndx(elf, &names) != 0)
        return fail(error, "%s: not an AVR ELF file; name one such as build/firmware/radio.elf",
                    image->path);

    for (Elf_Scn *section = elf_nextscn(elf, NULL); section; section = elf_nextscn(elf, section))
        read_section(image, elf, section, names);

    if (image->flash->len == 0 || !image->chip)
        return fail(error, "%s: holds no code or names no chip; it may be cut short, so rebuild it",
                    image->path);
    if (image->clock_hz < MIN_CLOCK_HZ || image->clock_hz > MAX_CLOCK_HZ)
        return fail(error,
                    "%s: states no clock from 0.1 to 20 MHz; link it with "
                    "-Wl,--defsym=" CLOCK_SYMBOL "=F_CPU and do not strip it",
                    image->path);
    return true;
}

/* A pipe, a folder or a huge file gives no bytes, and so is no ELF file. */
static char *read_whole(const char *path, size_t *size, GError **error)
{
    *size = 0;
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return g_strdup("");
    struct file *file = file_open_to_read(path);
    if (file && file_size(file) > 0 && file_size(file) <= MAX_BYTES)
        *size = (size_t)file_size(file);
    char *bytes = g_malloc(*size + 1);
    if (!file || (*size > 0 && !file_read_at(file, 0, bytes, *size))) {
        fail_errno(error, path, "open the firmware");
        g_clear_pointer(&bytes, g_free);
    }
    file_close(file);
    return bytes;
}

struct image *image_read(const char *path, GError **error)
{
    size_t size;
    g_autofree char *bytes = read_whole(path, &size, error);
    if (!bytes)
        return NULL;

    struct image *image = g_new0(struct image, 1);
    image->path = g_strdup(path);
    image->flash = g_byte_array_new();

    elf_version(EV_CURRENT);
    Elf *elf = elf_memory(bytes, size);
    if (!read_elf(image, elf, error))
        g_clear_pointer(&image, image_free);
    elf_end(elf);
    return image;
}

void image_free(struct image *image)
{
    g_byte_array_unref(image->flash);
    g_free(image->chip);
    g_free(image->path);
    g_free(image);
}
