"""A pytest plugin that leaves a model only the virtual bench named in RIG_TEST_BENCH, so that it gets every check."""

import os

from rig.bench import plans

_all_of_them = plans.virtual_plans
plans.virtual_plans = lambda *given: [it for it in _all_of_them(*given) if it.name == os.environ["RIG_TEST_BENCH"]]
