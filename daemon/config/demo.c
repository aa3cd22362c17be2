#include "config/config.h"

/* An 18x11 matrix, with a ring and a bar of status LEDs beside it. */
const char config_demo[] =
    "{\"vsync\": {\"line\": \"GPIO17\"}, \"enable\": {\"line\": \"GPIO27\"}, \"power_limit_ma\": 1000,"
    " \"chips\": ["
    "  {\"name\": \"left\", \"model\": \"LP5860\", \"spi\": \"/dev/spidev0.0\", \"max_current_ma\": 15},"
    "  {\"name\": \"middle\", \"model\": \"LP5860\", \"spi\": \"/dev/spidev0.1\", \"max_current_ma\": 15},"
    "  {\"name\": \"right\", \"model\": \"LP5860\", \"spi\": \"/dev/spidev0.2\", \"max_current_ma\": 15},"
    "  {\"name\": \"ring\", \"model\": \"LP5864\", \"i2c\": \"/dev/i2c-1\", \"address\": \"0x40\","
    "   \"i2c_hz\": 1000000, \"max_current_ma\": 5, \"lines\": 3, \"ring\": 16,"
    "   \"x\": 0, \"y\": 11, \"origin\": [19.94, 1]},"
    "  {\"name\": \"bar\", \"model\": \"LP5861\", \"i2c\": \"/dev/i2c-1\", \"address\": \"0x44\","
    "   \"i2c_hz\": 1000000, \"max_current_ma\": 2, \"x\": 20, \"y\": 9}],"
    " \"zones\": {\"matrix\": {\"x\": 0, \"y\": 0, \"width\": 18, \"height\": 11},"
    "  \"wan\": {\"pixels\": [254]}},"
    " \"startup\": [{\"effect\": \"plasma\"}]}";
