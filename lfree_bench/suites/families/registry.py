"""The families by name."""

from lfree_bench.suites.families import (
    blow_ups,
    codes,
    cyclic_groups,
    graph_families,
    model_rb,
    planted,
    set_families,
)

FAMILIES = {
    family.name: family
    for family in (
        set_families.INTERVAL,
        set_families.RANDOM_SUBSET,
        set_families.SQUARES,
        set_families.PRIMES,
        set_families.GIVEN,
        planted.PLANTED,
        cyclic_groups.CYCLIC,
        cyclic_groups.SINGER,
        model_rb.MODEL_RB,
        blow_ups.BLOW_UP,
        graph_families.REGULAR,
        graph_families.GNP,
        codes.CODE,
        graph_families.GIVEN,
    )
}
