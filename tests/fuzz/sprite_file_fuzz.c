/* A sprite file, listed and made into a picture. */
#include "support/fuzz.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/bytes.h"
#include "frontend/sprite_list.h"

/* Random bytes would seldom get past the headers, so the first byte may ask for them to be made likely. */
static void make_likely(struct buffer *file, uint8_t choice)
{
    static const uint32_t modes[] = {0,          2,          12,         13,         99,         0x081680B5,
                                     0x281680B5, 0x301680B5, 0x381680B5, 0x401680B5, 0xA01680B5, 0x7900C051};
    uint8_t *sprite = file->data + SPRITE_FILE_HEADER_SIZE;
    store_le32(file->data + SPRITE_AREA_FIRST - SPRITE_FILE_START, SPRITE_AREA_HEADER_SIZE);
    store_le32(file->data + SPRITE_AREA_FREE - SPRITE_FILE_START, (uint32_t)file->length + SPRITE_FILE_START);
    store_le32(sprite + SPRITE_NEXT, (uint32_t)file->length - SPRITE_FILE_HEADER_SIZE);
    store_le32(sprite + SPRITE_LAST_WORD, sprite[SPRITE_LAST_WORD] % 8);
    store_le32(sprite + SPRITE_LAST_ROW, sprite[SPRITE_LAST_ROW] % 8);
    store_le32(sprite + SPRITE_FIRST_BIT, sprite[SPRITE_FIRST_BIT] & 0x10);
    store_le32(sprite + SPRITE_LAST_BIT, sprite[SPRITE_LAST_BIT] % 32);
    store_le32(sprite + SPRITE_IMAGE, sprite[SPRITE_IMAGE]);
    store_le32(sprite + SPRITE_MASK, sprite[SPRITE_MASK]);
    store_le32(sprite + SPRITE_MODE, modes[choice / 2 % COUNT_OF(modes)]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size <= 1 + SPRITE_FILE_HEADER_SIZE + SPRITE_HEADER_SIZE)
        return 0;
    /* Of the exact size, so that a read past its end is seen. */
    struct buffer file = {malloc(size - 1), size - 1};
    for (size_t i = 1; i < size; i++)
        file.data[i - 1] = data[i];
    if (data[0] % 2)
        make_likely(&file, data[0]);

    struct sprite_list list = {"file"};
    struct error_buffer errors;
    is_sprite_file(file.data, file.length);
    sprite_list_read(&list, file.data, file.length, NULL, 0, &errors);
    for (size_t i = 0; i < list.count; i++)
        sprite_list_line(&list.sprites[i], (char[SPRITE_LINE_SIZE]){0});
    sprite_list_drop_faulty(&list, &errors);
    struct image image = {0};
    if (list.count > 0)
        sprites_make_image(list.sprites, list.count, &image);
    image_free(&image);
    sprite_list_free(&list);
    free(file.data);
    return 0;
}
