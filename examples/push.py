#!/usr/bin/python3
"""Sends a wave of 16-bit colour for a while. Usage: push.py [URL [SECONDS]]"""
import asyncio
import json
import math
import os
import struct
import sys

from websockets.client import connect

URL = sys.argv[1] if len(sys.argv) > 1 else "ws://127.0.0.1:5860"
SECONDS = float(sys.argv[2]) if len(sys.argv) > 2 else 10
TOKEN = os.environ.get("LP586XD_TOKEN")
HEADERS = {"Authorization": f"Bearer {TOKEN}"} if TOKEN else {}


async def main() -> None:
    async with connect(f"{URL}/rpc", extra_headers=HEADERS) as rpc:
        await rpc.send(json.dumps({"jsonrpc": "2.0", "id": 1, "method": "info.get"}))
        info = json.loads(await rpc.recv())["result"]

    async with connect(f"{URL}/frames?format=rgb16&name=python", extra_headers=HEADERS) as frames:
        for frame in range(round(SECONDS * 60)):
            row = b""
            for x in range(info["width"]):
                level = round(32767.5 * (1 + math.sin(x / 2 - frame / 10)))
                row += struct.pack("<3H", level, 0, 65535 - level)
            await frames.send(row * info["height"])
            await asyncio.sleep(1 / 60)


asyncio.run(main())
