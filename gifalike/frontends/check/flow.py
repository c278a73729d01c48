"""Checking blocks, loops and labels, and finding the lines that never run."""

from gifalike.errors import GifaError, did_you_mean
from gifalike.frontends.check.reader import Level, Reader
from gifalike.language.source import CLOSERS
from gifalike.language.words import Kind, Word


class FlowChecker(Reader):
    def check_control(self, name: str, word: Word) -> bool:
        """Check a word of control flow; return whether it was one."""
        number = self.place[0]
        try:
            if name in ("else", "elsif", "endfor", "endwhile", *CLOSERS):
                self.check_block_word(name, word, number)
            if name in ("for", "foreach"):
                self.check_loop_heading(name)
            elif name in ("endfor", "endwhile"):
                self.words.clear()  # they are ignored
            elif name in ("if", "elsif"):
                self.check_test(name, number)
            else:
                return False
        except GifaError as error:
            self.place = (number, word.start)
            self.report("error", error.cause)
            self.words.clear()
        return True

    def check_block_word(self, name: str, word: Word, number: int) -> None:
        source = self.source
        if word is not source.lines[number].word_at(0):
            raise GifaError(f"{name} must be the first word of its line")
        if name in CLOSERS:
            source.loop_end(number, CLOSERS[name])
        elif name in CLOSERS.values():
            before = source.keywords[:number]
            if sum(CLOSERS.get(keyword) == name for keyword in before) <= before.count(name):
                raise GifaError(f"this {name} closes no loop")

    def check_loop_heading(self, name: str) -> None:
        words = [word.keyword for word in self.take_up_to(len(self.words))]
        form = {"for": {1: "=", 3: "to", 5: "step"}, "foreach": {1: "in", 3: "within"}}[name]
        if any(
            words[n] not in (keyword, "", "%", "%%")
            for n, keyword in form.items()
            if n < len(words)
        ):
            raise GifaError(f"write {self.usages[name]}")

    def check_test(self, name: str, number: int) -> None:
        tests = list(self.take_up_to(1))
        is_block = bool(self.words) and self.words[-1][1].keyword == "then"
        if is_block or name == "elsif":
            last = [self.take()] if is_block else tests
            start = (self.place[0], last[0].end if last else 0)
            self.source.block_end(*start)
            end = self.source.next_clause(*start) - 1
        else:
            self.conditional, end = True, self.source.last_continued(number)
        if tests and tests[0].text.strip("( )") == "0":
            self.never_run_until = max(self.never_run_until, end)

    def check_label(self, name: str, word: Word) -> None:
        if word.kind not in (Kind.BARE, Kind.QUOTED):
            self.report("note", "cannot tell whether this label exists, as it is computed")
        elif word.text and word.text.lower() not in self.source.labels:
            # A handler's label is only looked for when an error comes.
            level: Level = "error" if name == "goto" else "warning"
            hint = did_you_mean(word.text, self.source.labels)
            self.report(level, f"there is no label ={word.text}", hint)
        elif name == "onerrorgoto":
            self.handler = word.text.lower()

    def never_run(self, number: int) -> None:
        """Mark the lines after an unconditional jump, up to the next end of a block."""
        keywords, depth = self.source.keywords, 0
        for later in range(number + 1, len(keywords)):
            if depth == 0 and keywords[later] in ("else", "elsif", "endif", "endfor", "endwhile"):
                break
            depth += self.source.blocks_opened(later) + (keywords[later] in CLOSERS)
            depth -= keywords[later] in ("endif", "endfor", "endwhile")
            self.never_run_until = max(self.never_run_until, later)
