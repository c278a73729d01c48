"""Whatever is typed gives a result or an ordinary error."""

import random

import pytest

from gifalike import GifaError, Session
from gifalike.frontends.check.run import check_file

WORDS = """( ( ) ) [ ] ' " $a $b[ $_ % %% , ; // s= == < <= @ \\ + - * / ^ e ! & | 0 1 2.5 1e308 -1
1k x 'a' '' sqrt( subst( head( tail( sp( len( exist( nextlm( int( val1d( itoh( max( = := a b[1] é
set print if then else elsif endif endfor endwhile foreach in unset munset printf '%d' dump
onerrorgoto error return =x"""


@pytest.mark.parametrize("seed", range(8))
def test_random_lines(seed, tmp_path):
    rng = random.Random(seed)
    session = Session(folder=tmp_path, shell=False)
    for _ in range(250):
        words = rng.choices(WORDS.split(), k=rng.randint(1, 9))
        line = "".join(word + rng.choice(["", " ", " ", " ", "\n"]) for word in words)
        text = rng.choice(["{}", "print ({})", "set a = 1  set b[1] = x  {}"]).format(line)
        try:
            session.run(text)
        except GifaError as error:
            assert type(error) is GifaError, text
        (tmp_path / "m.g").write_text(text)
        assert all(finding.line >= 1 for finding in check_file(tmp_path / "m.g"))
