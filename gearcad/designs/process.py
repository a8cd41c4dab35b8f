"""The `process` key: a stock process, or the user's own profile file."""

from pathlib import Path

from gearcad.catalogue.processes import Process, stock_process
from gearcad.designs.sections import parse_section, plain_keys
from gearcad.designs.syntax import read_tables
from gearcad.errors import InputError


def is_profile_file(name: str) -> bool:
    return name.strip().lower().endswith(".toml")


def process_named(name: str) -> Process:
    """A stock process, or the one in the user's own file."""
    if not is_profile_file(name):
        return stock_process("process", name)

    return _from_file(Path(name.strip()))


def measured_errors(name: str) -> set[str]:
    """Lists the keys of [tolerance] that the user's own file states. A stock process only assumes its own."""
    if not is_profile_file(name):
        return set()
    return set(plain_keys(read_tables(Path(name.strip()))).get("tolerance", ()))


def _from_file(path: Path) -> Process:
    tables = read_tables(path)
    try:
        keys = plain_keys(tables)
        base = stock_process("base", str(keys.pop("base", "fdm")))
        process = parse_section(Process, base.model_dump() | keys)
    except InputError as error:
        raise error.with_key(f"{path}: {error.key}") from None
    errors = base.tolerance.model_copy(update=process.tolerance.given)
    process = process.model_copy(update={"tolerance": errors})
    if "press_allowance" in keys:
        return process
    # A printer that needs more on a slip fit needs as much more on a press fit.
    press = round(base.press_allowance + process.hole_allowance - base.hole_allowance, 6)
    return process.model_copy(update={"press_allowance": press})
