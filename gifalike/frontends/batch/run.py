"""`gifalike batch`: run, keep a record, and gather one table."""

from collections.abc import Sequence
from pathlib import Path

from gifalike.errors import GifaError
from gifalike.frontends.batch.job import Job, Outcome
from gifalike.frontends.batch.journal import Journal
from gifalike.frontends.batch.workers import run_locally, run_on_cluster
from gifalike.language import library
from gifalike.language.interpreter import read_macro
from gifalike.system.console import Console
from gifalike.system.cores import usable_cores
from gifalike.system.files import write_text


def run_batch(
    macro: str,
    files: Sequence[str],
    *,
    jobs: int | None,
    scheduler: str | None,
    output: Path | None,
    resume: bool,
    shell: bool,
) -> int:
    """Return the exit status: 1 if any file failed."""
    console, files = Console(), list(dict.fromkeys(files))
    source = library.find_macro(macro, Path.cwd(), library.initial_path())
    if not isinstance(source, Path):
        raise GifaError(f"there is no macro file '{macro}'")
    if output and (output.is_dir() or not output.parent.is_dir()):
        raise GifaError(f"cannot write the table to {output}")
    if output and output.suffix.lower() in (".json", ".html", ".xlsx"):
        raise GifaError(f"the table is CSV, so its name cannot end in {output.suffix}")
    journal = Journal(Path(f"{output or source.name}.batch.jsonl"), read_macro(source))
    outcomes = journal.start(files, resume)
    if outcomes:
        console.notice(f"{len(outcomes)} of {len(files)} files were done before")
    job, left = Job(str(source), str(Path.cwd()), shell), [f for f in files if f not in outcomes]
    if scheduler:
        arriving = run_on_cluster(job, left, scheduler)
    else:
        arriving = run_locally(job, left, jobs or usable_cores(), usable_cores())
    try:
        for outcome in arriving:
            journal.add(outcome)
            outcomes[outcome.file] = outcome
            for warning in outcome.warnings:
                console.warn(f"{outcome.file}: {warning}")
            if outcome.error:
                console.error(f"{outcome.file}: {outcome.error}")
            console.progress(len(outcomes), len(files), macro)
    except KeyboardInterrupt:
        console.notice(f"{len(outcomes)} of {len(files)} files are done; --resume does the rest")
        raise
    _show_table(console, [outcomes[file] for file in files], output)
    failed = sum(bool(outcome.error) for outcome in outcomes.values())
    console.notice(f"{len(files) - failed} done, {failed} failed")
    return int(failed > 0)


def _show_table(console: Console, outcomes: list[Outcome], output: Path | None) -> None:
    from gifalike.commands.results.documents import table_as_csv
    from gifalike.commands.results.report import table_lines
    from gifalike.data.result import Column, Table

    rows = [
        {"file": outcome.file, "status": _status(outcome)} | row
        for outcome in outcomes
        for row in outcome.rows or [{"error": outcome.error.partition("\n")[0]}]
    ]
    headings = sorted(dict.fromkeys(h for row in rows for h in row), key=lambda h: h == "error")
    table = Table("", [Column(h, [row.get(h, "") for row in rows]) for h in headings])
    if output:
        write_text(output, table_as_csv(table))
        console.notice(f"the table is in {output}")
    else:
        console.say("\n".join(table_lines(table, None)))


def _status(outcome: Outcome) -> str:
    return "failed" if outcome.error else "warned" if outcome.warnings else "ok"
