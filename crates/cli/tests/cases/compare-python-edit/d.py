"""A decoder whose first hundred characters do not change between the two versions of the result."""

import pppc


@pppc.component_decoder("mine")
class Mine:
    def __init__(self, code):
        self.inner = pppc.Decoder(code, "map")

    def decode(self, llrs, half_iteration):
        return self.inner.decode(llrs).clip(-8, 8)
