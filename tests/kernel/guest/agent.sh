#!/bin/bash
# Runs the host's commands. Each arrives as a line of base64; the answer is a line "STATUS BASE64-OUTPUT".
exec <>/dev/ttyS1 >&0
stty raw -echo
echo "0 "
while read -r line; do
    bash -e -o pipefail -c "$(base64 -d <<<"$line")" </dev/null >/run/agent.out 2>&1
    echo "$? $(base64 -w0 /run/agent.out)"
done
