#!/bin/sh
# Gradescope runs this once, as root, when it builds the autograder's image.
set -eu
source=${AUTOGRADER:-/autograder}/source

export DEBIAN_FRONTEND=noninteractive
apt-get update
apt-get install -y --no-install-recommends openjdk-17-jdk-headless g++ make cmake python3 nodejs cargo llvm

# The tests and the reference compiler are in here. Students' code runs as another user.
chmod 700 "$source" "$source/c0grade"
"$source/c0grade" --version
