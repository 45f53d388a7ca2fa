#include "mos/io/bus.h"

#include "base/bytes.h"
#include "mos/console/console.h"
#include "mos/video/video.h"

enum { SCREEN_ADDRESSES = 0xFFFE };

uint8_t *io_span(struct mos *mos, uint32_t address, uint32_t *length)
{
    enum video_ram ram = address >> 16 == SCREEN_ADDRESSES ? SHOWN_RAM : PAGED_RAM;
    address %= MOS_MEMORY_SIZE;
    if (mos->console)
        return video_span(console_vdu(mos), ram, (uint16_t)address, length);
    *length = MIN_OF(*length, MOS_MEMORY_SIZE - address);
    return &mos->memory[address];
}

const struct os_error *io_load(struct mos *mos, uint16_t address, const uint8_t *bytes, size_t length)
{
    const struct guest_memory memory = mos_tube_memory(mos);
    return guest_write(&memory, 0xFFFF0000U | address, bytes, length);
}

static bool is_device(uint32_t address)
{
    return (uint16_t)(address - BBC_DEVICES) < BBC_DEVICES_SIZE;
}

uint8_t io_read(struct mos *mos, uint32_t address)
{
    const uint8_t *byte = io_span(mos, address, &(uint32_t){1});
    uint8_t value = byte ? *byte : 0;
    if (is_device(address) && !(mos->console && video_read_chip(console_vdu(mos), (uint16_t)address, &value)))
        absent_chip_read(mos, BUS_BBC_MICRO, (uint16_t)address);
    return value;
}

void io_write_chip(struct mos *mos, uint16_t address, uint8_t value)
{
    if (is_device(address) && !(mos->console && video_write_chip(console_vdu(mos), address, value)))
        absent_chip_write(mos, BUS_BBC_MICRO, address);
}

void io_write(struct mos *mos, uint32_t address, uint8_t value)
{
    uint8_t *byte = io_span(mos, address, &(uint32_t){1});
    if (byte)
        *byte = value;
    io_write_chip(mos, (uint16_t)address, value);
}
