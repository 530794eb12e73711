"""rig defects: List the seeded firmware defects, each with the clause that must fail."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "To see one caught: rig run MODEL --defect NAME -- --clause KEY"
    parser.add_argument("models", nargs="*", metavar="MODEL", help="default: every model")


def main(options: argparse.Namespace) -> int:
    from rig.bench.emulated.defects import defects_of, require_family
    from rig.manuals import manual_of, model_named, models

    for model in list(dict.fromkeys(map(model_named, options.models))) or models():
        require_family(model)
        manual, defects = manual_of(model), defects_of(model)
        print(f"{model}: {len(defects)} defects")
        for defect in defects.values():
            print(f"    {defect.name}: {defect.description}")
            print(f"        fails {manual.clauses[defect.clause].cites[0]} ({defect.clause})")
    return 0
