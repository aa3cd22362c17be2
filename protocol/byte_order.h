/* Integers on the wire, at any alignment. */
#pragma once

#include <stdint.h>

static inline uint16_t be16_read(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline uint16_t le16_read(const uint8_t *bytes)
{
    return (uint16_t)(bytes[1] << 8 | bytes[0]);
}

static inline uint32_t be32_read(const uint8_t *bytes)
{
    return (uint32_t)be16_read(bytes) << 16 | be16_read(bytes + 2);
}

static inline void be16_write(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static inline void le16_write(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}
