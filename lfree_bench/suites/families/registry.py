"""The families by name."""

from lfree_bench.suites.families import codes, graph_families, model_rb, set_families

FAMILIES = {
    family.name: family
    for family in (
        set_families.INTERVAL,
        set_families.RANDOM_SUBSET,
        set_families.SQUARES,
        set_families.PRIMES,
        model_rb.MODEL_RB,
        graph_families.REGULAR,
        graph_families.GNP,
        codes.CODE,
        graph_families.GIVEN,
    )
}
