"""Every size of the printed parts and of what goes in them, in millimetres.

Each says where it is from. Measure your own part wherever it says "unconfirmed".
A size of three numbers is length, width and height.
"""

# Boards
PI = (65.0, 30.0, 1.4)  # source: kubikji2/3D-models
PI_HOLES = (58.0, 23.0)  # source: the same; between centres
PI_PARTS_HEIGHT = 4.0  # unconfirmed: its sockets, and wires soldered in place of a header
CARD = (3.0, 12.0, 2.0)  # unconfirmed: as far as the microSD card sticks out
UPS = (65.0, 30.0, 1.6)  # unconfirmed: Waveshare UPS HAT (C), which has the Zero's outline
UPS_GAP = 5.0  # unconfirmed: its spacers, between it and the Pi above
CHARGE_FROM_END = 54.0  # unconfirmed: taken to be under the Pi's own power socket
SWITCH_FROM_END = 20.0  # unconfirmed: its switch, on the same edge
SWITCH = (9.0, 4.0)  # unconfirmed: width and height, with its travel
PLUG = (11.5, 7.5)  # unconfirmed: the width and height of a micro-USB plug's body
CELL = (42.0, 30.0, 8.0)  # unconfirmed: an 803040 lithium cell, with its protection board
CELL_ROOM = 1.5  # chosen: a cell swells with age, and nothing may press on it
OLED = (27.8, 27.3, 4.0)  # source: published models, but makers differ; its height is unconfirmed
OLED_PICTURE = (22.0, 11.0)  # source: the same
OLED_PICTURE_OFFSET = 2.0  # unconfirmed: toward its pins
BUTTON = (6.0, 6.0, 3.5)  # unconfirmed: the body of a common tactile switch
BUTTON_PLUNGER = 3.5  # unconfirmed: its diameter
SENSORS = {  # the boards that a pod can be made for, with their tallest part
    "adafruit": (25.4, 17.78, 4.6),  # source: Adafruit's PCB files; its height is unconfirmed
    "gy521": (21.0, 16.0, 3.5),  # source: published models, but makers differ
}

# What is bought with them
STRAP = (38.0, 2.5)  # source: the least width that SlimeVR advises; its thickness is unconfirmed
CABLE = 3.5  # unconfirmed: the diameter of a thin cable with four cores
SCREW_PILOT = 1.7  # chosen: for an M2 self-tapping screw
SCREW_HOLE = 2.4  # source: ISO 273, medium fit for M2
SCREW_DEPTH = 6.0  # chosen: for a screw 8 mm long

# The printed parts
LEAST_WALL = 1.2  # chosen: three lines of a 0.4 mm nozzle
WALL = 2.0  # chosen
FIT = 0.3  # chosen: around a board
SLIDE = 0.15  # chosen: around a pod in its cradle, where more would let it rock
EDGE_RADIUS = 1.5  # chosen
ENGRAVING = 0.5  # chosen
POD = (42.0, 25.0, 10.0)  # chosen: without its lid
GROOVE_DEPTH = 1.0  # chosen
GROOVE_HEIGHTS = (3.0, 5.0)  # chosen: unlike, so that a pod slides in only one way
CASE = (88.0, 37.0, 29.0)  # chosen: without its lid
BUTTONS_AT = (23.0, 33.0)  # chosen: from the lid's middle
WING = 8.0  # chosen: how far a strap's slot stands out
WING_HEIGHT = 3.0  # chosen
PETG_G_PER_MM3 = 0.00127  # source: filament makers' data sheets
