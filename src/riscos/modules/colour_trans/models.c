/* Conversions between RGB and the other colour models. Numbers have 16 bits of fraction. */
#include "riscos/modules/colour_trans/private.h"

enum { ONE = 1 << 16, DEGREES_IN_SECTOR = 60, SECTORS = 6 };
#define NO_HUE UINT32_MAX

static int64_t signed_register(const struct arm *cpu, unsigned n)
{
    return (int32_t)cpu->r[n];
}

/* --- CIE. The coefficients have 24 bits of fraction, and were measured from ColourTrans 1.65. */

static const struct os_error *apply_matrix(struct arm *cpu, const int32_t matrix[3][3])
{
    static const struct os_error overflow = {ERROR_CONVERSION_OVERFLOW, "Overflow in conversion"};
    int64_t results[3] = {0};
    for (unsigned row = 0; row < 3; row++) {
        for (unsigned column = 0; column < 3; column++)
            results[row] += matrix[row][column] * signed_register(cpu, column);
        results[row] >>= 24;
        if (results[row] != (int32_t)results[row])
            return &overflow;
    }
    for (unsigned row = 0; row < 3; row++)
        cpu->r[row] = (uint32_t)results[row];
    return NULL;
}

/* ConvertRGBToCIE. In: R0 to R2 red, green and blue. Out: R0 to R2 X, Y and Z. */
const struct os_error *swi_convert_rgb_to_cie(struct kernel *kernel, struct arm *cpu)
{
    static const int32_t matrix[3][3] = {
        {0x7A6BC1, 0x4C6E67, 0x2CB2AD}, {0x4372CE, 0xA7B146, 0x14DBEA}, {0x051181, 0x29114A, 0xE86DEE}};
    (void)kernel;
    return apply_matrix(cpu, matrix);
}

const struct os_error *swi_convert_cie_to_rgb(struct kernel *kernel, struct arm *cpu)
{
    static const int32_t matrix[3][3] = {{0x2BD4872, -0x1250BA5, -0x6C902B},
                                         {-0x11E75D9, 0x2074BD3, 0x087C2A},
                                         {0x235269, -0x555D04, 0x11AD439}};
    (void)kernel;
    return apply_matrix(cpu, matrix);
}

/* --- HSV, by Smith's hexcone */

/* ConvertRGBToHSV. In: R0 to R2 red, green and blue. Out: R0 hue in degrees, R1 saturation, R2 value. */
const struct os_error *swi_convert_rgb_to_hsv(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    int64_t rgb[] = {signed_register(cpu, 0), signed_register(cpu, 1), signed_register(cpu, 2)};
    unsigned top = RED;
    for (unsigned channel = GREEN; channel < CHANNELS; channel++)
        top = rgb[channel] > rgb[top] ? channel : top;
    int64_t value = rgb[top], range = value - MIN_OF(rgb[RED], MIN_OF(rgb[GREEN], rgb[BLUE]));
    cpu->r[0] = NO_HUE;
    cpu->r[1] = value ? (uint32_t)(range * ONE / value) : 0;
    cpu->r[2] = (uint32_t)value;
    if (cpu->r[1] == 0)
        return NULL;
    int64_t behind = (value - rgb[(top + 2) % CHANNELS]) * ONE / range;
    int64_t ahead = (value - rgb[(top + 1) % CHANNELS]) * ONE / range;
    cpu->r[0] =
        (uint32_t)((2LL * top * ONE + behind - ahead + SECTORS * ONE) % (SECTORS * ONE) * DEGREES_IN_SECTOR);
    return NULL;
}

static int32_t times(int32_t a, int32_t b)
{
    return (int32_t)((int64_t)a * b >> 16);
}

static int32_t complement(int32_t fraction)
{
    return (int32_t)(ONE - (int64_t)fraction);
}

const struct os_error *swi_convert_hsv_to_rgb(struct kernel *kernel, struct arm *cpu)
{
    /* The test is the wrong way round in ColourTrans 1.65: a grey may have any hue but 0. */
    static const struct os_error bad_hue = {ERROR_BAD_HSV, "Hue should be undefined in achromatic colours"};
    enum { FULL, RISING, FALLING, LOW };
    static const uint8_t sectors[SECTORS][CHANNELS] = {{FULL, RISING, LOW}, {FALLING, FULL, LOW},
                                                       {LOW, FULL, RISING}, {LOW, FALLING, FULL},
                                                       {RISING, LOW, FULL}, {FULL, LOW, FALLING}};
    (void)kernel;
    int32_t saturation = (int32_t)cpu->r[1], value = (int32_t)cpu->r[2];
    if (saturation == 0 && cpu->r[0] == 0)
        return &bad_hue;
    const int64_t circle = (int64_t)SECTORS * DEGREES_IN_SECTOR * ONE;
    int32_t hue = (int32_t)((signed_register(cpu, 0) % circle + circle) % circle / DEGREES_IN_SECTOR);
    const int32_t levels[] = {
        [FULL] = value,
        [RISING] = times(value, complement(times(saturation, complement(hue % ONE)))),
        [FALLING] = times(value, complement(times(saturation, hue % ONE))),
        [LOW] = times(value, complement(saturation)),
    };
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        cpu->r[channel] = (uint32_t)levels[sectors[hue / ONE][channel]];
    return NULL;
}

/* --- CMYK */

/* ConvertRGBToCMYK. In: R0 to R2 red, green and blue. Out: R0 to R3 cyan, magenta, yellow and key. */
const struct os_error *swi_convert_rgb_to_cmyk(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    int64_t most = MAX_OF(signed_register(cpu, 0), MAX_OF(signed_register(cpu, 1), signed_register(cpu, 2)));
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        cpu->r[channel] = (uint32_t)most - cpu->r[channel];
    cpu->r[3] = (uint32_t)(ONE - most);
    return NULL;
}

const struct os_error *swi_convert_cmyk_to_rgb(struct kernel *kernel, struct arm *cpu)
{
    (void)kernel;
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        cpu->r[channel] = (uint32_t)MAX_OF(ONE - signed_register(cpu, channel) - signed_register(cpu, 3), 0);
    return NULL;
}
