#include "riscos/modules/colour_trans/colour_trans.h"

#include "riscos/modules/colour_trans/private.h"
#include "riscos/vectors/vectors.h"

enum { SERVICE_WIMP_SAVE_DESKTOP = 0x5C, SERVICE_INVALIDATE_CACHE = 0x82 };
enum { USUAL_LOADINGS = 0x01040200 };

const struct os_error error_colour_flags = {ERROR_BAD_COLOUR_FLAGS, "Reserved fields must be zero"};

const struct os_error *colour_trans_invalidate(struct colour_trans *trans)
{
    trans->has_palette = false;
    return riscos_service(trans->riscos, (uint32_t[SWI_REGISTERS]){0, SERVICE_INVALIDATE_CACHE});
}

static const struct os_error *swi_invalidate_cache(struct kernel *kernel, struct arm *cpu)
{
    (void)cpu;
    return colour_trans_invalidate(module_state(kernel));
}

static const struct os_error *initialise(struct module_instance *instance, const char *arguments)
{
    (void)arguments;
    struct colour_trans *trans = instance->state;
    trans->riscos = instance->riscos;
    trans->loadings = USUAL_LOADINGS;
    return NULL;
}

static const struct os_error *finalise(struct module_instance *instance)
{
    const struct colour_trans *trans = instance->state;
    if (trans->pattern_block)
        riscos_rma_free(trans->riscos, trans->pattern_block);
    for (size_t i = 0; i < MOST_INVERSE_TABLES; i++) {
        if (trans->inverse_tables[i].address)
            riscos_rma_free(trans->riscos, trans->inverse_tables[i].address);
    }
    return NULL;
}

static void destroy(struct module_instance *instance)
{
    struct colour_trans *trans = instance->state;
    buffer_free(&trans->calibration);
    buffer_free(&trans->map.table);
}

/* Service_WimpSaveDesktop has a file's handle in R2, and is claimed with an error in R0. */
static const struct os_error *service(struct module_instance *instance, uint32_t r[SWI_REGISTERS])
{
    struct colour_trans *trans = instance->state;
    if (r[1] == SERVICE_SWITCHING_OUTPUT_TO_SPRITE)
        trans->has_palette = false;
    if (r[1] != SERVICE_WIMP_SAVE_DESKTOP)
        return NULL;
    const struct os_error *error = write_calibration(trans, r[2], false);
    if (!error)
        error = write_loadings(trans, r[2]);
    if (!error || error == &os_diverted)
        return error;
    r[0] = riscos_error_block(trans->riscos, error);
    r[1] = SERVICE_CLAIMED;
    return NULL;
}

#define TABLE_TRACE "0x 1x 2x 3x 4x 5x > 4x"
#define MODE_TRACE "0x 1x 2x > 0x"
#define MODEL_TRACE "0x 1x 2x > 0x 1x 2x"
#define FONT_TRACE "0d 1x 2x 3d > 1d 2d 3d"

static const struct swi swis[] = {
    {0x40740, "SelectTable", swi_select_table, TABLE_TRACE,
     "Makes a table that translates a sprite's pixels."},
    {0x40741, "SelectGCOLTable", swi_select_gcol_table, TABLE_TRACE, "The same, with GCOLs."},
    {0x40742, "ReturnGCOL", swi_return_gcol, "0x > 0x", "Gives the nearest GCOL."},
    {0x40743, "SetGCOL", swi_set_gcol, "0x 3x 4x > 0x",
     "Sets the nearest graphics colour, or a dithered one."},
    {0x40744, "ReturnColourNumber", swi_return_colour_number, "0x > 0x", "Gives the nearest pixel value."},
    {0x40745, "ReturnGCOLForMode", swi_return_gcol_for_mode, MODE_TRACE,
     "Gives the nearest GCOL of any mode and palette."},
    {0x40746, "ReturnColourNumberForMode", swi_return_colour_number_for_mode, MODE_TRACE,
     "Gives the nearest pixel value of any mode and palette."},
    {0x40747, "ReturnOppGCOL", swi_return_opposite_gcol, "0x > 0x", "Gives the furthest GCOL."},
    {0x40748, "SetOppGCOL", swi_set_opposite_gcol, "0x 3x 4x > 0x", "Sets the furthest graphics colour."},
    {0x40749, "ReturnOppColourNumber", swi_return_opposite_colour_number, "0x > 0x",
     "Gives the furthest pixel value."},
    {0x4074A, "ReturnOppGCOLForMode", swi_return_opposite_gcol_for_mode, MODE_TRACE,
     "Gives the furthest GCOL of any mode and palette."},
    {0x4074B, "ReturnOppColourNumberForMode", swi_return_opposite_colour_number_for_mode, MODE_TRACE,
     "Gives the furthest pixel value of any mode and palette."},
    {0x4074C, "GCOLToColourNumber", swi_gcol_to_colour_number, "0x > 0x",
     "Gives a GCOL's pixel value, in 256 colours."},
    {0x4074D, "ColourNumberToGCOL", swi_colour_number_to_gcol, "0x > 0x",
     "Gives a pixel value's GCOL, in 256 colours."},
    {0x4074E, "ReturnFontColours", swi_return_font_colours, FONT_TRACE,
     "Finds the colours for anti-aliased text."},
    {0x4074F, "SetFontColours", swi_set_font_colours, FONT_TRACE, "Gives them to the Font Manager."},
    {0x40750, "InvalidateCache", swi_invalidate_cache, "", "Has the palette read again."},
    {0x40751, "SetCalibration", swi_set_calibration, "0x", "Sets the screen's calibration."},
    {0x40752, "ReadCalibration", swi_read_calibration, "0x > 1d", "Reads the screen's calibration."},
    {0x40753, "ConvertDeviceColour", swi_convert_device_colour, "1x 3x > 2x", "Calibrates a colour."},
    {0x40754, "ConvertDevicePalette", swi_convert_device_palette, "0d 1x 2x 3x",
     "Calibrates a list of colours."},
    {0x40755, "ConvertRGBToCIE", swi_convert_rgb_to_cie, MODEL_TRACE, "Converts RGB to CIE XYZ."},
    {0x40756, "ConvertCIEToRGB", swi_convert_cie_to_rgb, MODEL_TRACE, "Converts CIE XYZ to RGB."},
    {0x40757, "WriteCalibrationToFile", swi_write_calibration_to_file, "0x 1d",
     "Writes the commands that would restore the calibration."},
    {0x40758, "ConvertRGBToHSV", swi_convert_rgb_to_hsv, MODEL_TRACE,
     "Converts RGB to hue, saturation and value."},
    {0x40759, "ConvertHSVToRGB", swi_convert_hsv_to_rgb, MODEL_TRACE,
     "Converts hue, saturation and value to RGB."},
    {0x4075A, "ConvertRGBToCMYK", swi_convert_rgb_to_cmyk, "0x 1x 2x > 0x 1x 2x 3x", "Converts RGB to CMYK."},
    {0x4075B, "ConvertCMYKToRGB", swi_convert_cmyk_to_rgb, "0x 1x 2x 3x > 0x 1x 2x", "Converts CMYK to RGB."},
    {0x4075C, "ReadPalette", swi_read_colour_palette, "0x 1x 2x 3d 4x > 3d",
     "Reads the palette of the screen, a mode or a sprite."},
    {0x4075D, "WritePalette", swi_write_colour_palette, "0x 1x 2x 4x",
     "Sets the palette of the screen or a sprite."},
    {0x4075E, "SetColour", swi_set_colour_by_gcol, "0x 3x 4x", "Sets a graphics or text colour by its GCOL."},
    {0x4075F, "MiscOp", swi_colour_misc_op, "0d 1x 2x > 0x 1x 2x 3x",
     "Changes the loadings, or gives a pattern or the kind of calibration."},
    {0x40760, "WriteLoadingsToFile", swi_write_loadings_to_file, "1d",
     "Writes the command that would restore the loadings."},
    {0x40761, "SetTextColour", swi_set_text_colour, "0x 3x > 0x", "Sets the nearest text colour."},
    {0x40762, "SetOppTextColour", swi_set_opposite_text_colour, "0x 3x > 0x",
     "Sets the furthest text colour."},
    {0x40763, "GenerateTable", swi_generate_table, TABLE_TRACE, "As SelectTable, but R5 always has flags."},
};

static const struct command commands[] = {
    {"ColourTransMapSize", "<red> <green> <blue>",
     "Starts a calibration table with that many points for each channel.", command_map_size},
    {"ColourTransMap", "<point>...", "Adds points to it, from the last to the first.", command_map},
    {"ColourTransLoadings", "<red> <green> <blue>", "Sets how much each channel counts in matching colours.",
     command_loadings},
};

const struct builtin_module colour_trans_module = {
    .title = "ColourTrans",
    .version = 165,
    .swi_chunk = 0x40740,
    .swis = {swis, COUNT_OF(swis)},
    .swi_vector = COLOUR_V,
    .commands = commands,
    .command_count = COUNT_OF(commands),
    .state_size = sizeof(struct colour_trans),
    .roms_own_works = true,
    .notes = "Its SWIs go through ColourV. It issues Service_InvalidateCache and Service_CalibrationChanged, "
             "and answers Service_SwitchingOutputToSprite and Service_WimpSaveDesktop.",
    .initialise = initialise,
    .finalise = finalise,
    .destroy = destroy,
    .service = service,
};
