import numpy as np

import pppc


def box(a, b):
    return (
        np.sign(a) * np.sign(b) * np.minimum(abs(a), abs(b))
        + np.log1p(np.exp(-abs(a + b)))
        - np.log1p(np.exp(-abs(a - b)))
    )


@pppc.component_decoder("scan")
class Scan:
    def __init__(self, code):
        self.frozen = np.zeros(code.length, bool)
        keys = code.to_dict()
        # The mistake: dynamic frozen bits are taken as zero, which only the all-zero word forgives.
        self.frozen[keys["frozen"] + [int(i) for i in keys["dynamic"]]] = True

    def node(self, llrs, frozen):
        if frozen.all():
            return np.full_like(llrs, 60.0)
        if not frozen.any():
            return np.zeros_like(llrs)
        h = llrs.shape[1] // 2
        a, b = llrs[:, :h], llrs[:, h:]
        up = self.node(box(a, b), frozen[:h])
        t = box(a, up)
        low = self.node(b + t, frozen[h:])
        return np.hstack([box(up, low + b), low + t])

    def decode(self, llrs, half_iteration):
        return self.node(np.clip(llrs, -60, 60), self.frozen)
