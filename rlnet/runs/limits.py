"""The most that one server takes on."""

from rlnet.limits import Limit

MEGABYTE = 1_000_000

QUEUE = Limit(200, "runs in the queue", "Wait for some to finish, or stop them on the Runs page.")
UPLOAD = Limit(100 * MEGABYTE, "bytes in one upload", "Upload a smaller file, or a zip of it.")
REQUEST = Limit(150 * MEGABYTE, "bytes in one request", "Upload fewer or smaller files at a time.")
NAME = Limit(200, "characters in a name", "Choose a shorter name.")
PINS = Limit(200, "pins on one run", "Remove some on the Compare page.")
