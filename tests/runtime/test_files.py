import gzip
import os
import resource
import stat

import pytest
from saved_forms import SAVED_FORMS

from lfree_bench.errors import InputError, OutputError
from lfree_bench.formats.documents import read_toml
from lfree_bench.runtime.files import atomic_writer, read_text, write_text


@pytest.fixture
def path(tmp_path):
    (tmp_path / "old file").write_text("old")
    return tmp_path / "old file"


def assert_untouched(path):
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_recipes_and_entrants_are_read_however_they_were_saved(path, form):
    path.write_bytes(SAVED_FORMS[form]('name = "caf\u00e9 \u2013 x"\nsize = 3\n'))
    assert read_toml(path) == {"name": "caf\u00e9 \u2013 x", "size": 3}


def test_a_guessed_code_page_is_reported(path, caplog):
    path.write_bytes(b"1\ncaf\xe9\n")
    assert read_text(path) == "1\ncaf\u00e9\n" and "line 2 is not UTF-8" in caplog.text


@pytest.mark.parametrize("form", ["gz", "bz2", "xz-utf-16", "utf-16"])
def test_a_truncated_encoding_is_refused(path, form):
    path.write_bytes(SAVED_FORMS[form]("1 2 3\n")[:-3])
    with pytest.raises(InputError, match="damaged"):
        read_text(path)


@pytest.mark.parametrize(
    ("data", "cause"), [(b"PK\3\4", "CSV"), (b"%PDF-1", "PDF"), (b"12\n\0\0\0\0", "not text")]
)
def test_what_is_not_text_is_named(path, data, cause):
    path.write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_text(path)


@pytest.mark.parametrize("suffix", [".txt", ".gz", ".bz2", ".xz"])
def test_equal_text_gives_equal_bytes_and_reads_back(tmp_path, suffix):
    first, second = tmp_path / f"a{suffix}", tmp_path / "new folder" / f"b{suffix}"
    for path in (first, second):
        write_text(path, "caf\u00e9\n")
    assert first.read_bytes() == second.read_bytes() and read_text(first) == "caf\u00e9\n"
    assert suffix != ".gz" or gzip.decompress(first.read_bytes()) == "caf\u00e9\n".encode()


def test_an_interrupted_write_loses_nothing(path):
    with pytest.raises(KeyboardInterrupt), atomic_writer(path) as stream:
        stream.write("new" * 10_000)
        raise KeyboardInterrupt
    assert_untouched(path)


@pytest.mark.parametrize("size", [2_000, 200_000], ids=["on-flushing", "on-writing"])
def test_running_out_of_room_loses_nothing(path, size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(OutputError, match="old file: File too large"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, before[1]))
        try:
            write_text(path, "x" * size)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert_untouched(path)


def test_a_place_that_cannot_be_written_is_named(path):
    for place, cause in ((path / "below", "Not a directory"), (path.parent, "Is a directory")):
        with pytest.raises(OutputError, match=cause):
            write_text(place, "new")
    assert_untouched(path)


def test_replacing_keeps_links_and_permissions(path):
    path.chmod(0o640)
    link = path.with_name("link")
    link.symlink_to(path)
    write_text(link, "new")
    assert link.is_symlink() and path.read_text() == "new" and stat.S_IMODE(path.stat().st_mode) == 0o640


def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_text(tmp_path / "pipe", "new")
        assert reader.read() == "new"
