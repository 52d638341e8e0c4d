import pytest
from hypothesis import given
from hypothesis import strategies as st

from dualrefl.errors import InputError
from dualrefl.readers import tables
from dualrefl.readers.tables import read_columns
from pattern_writers import saved

AS_SAVED = {
    "plain": "sub_r,sub_z\n0,-1.5\n0.25,1200.5\n",
    "tabs": "sub_r\tsub_z\n0\t-1.5\n0.25\t1200.5",
    "blanks": "# sub_r   sub_z\n  0   -1.5\n  0.25  1200.5  # the rim\n",
    "decimal commas": "sub_r;sub_z\n0;-1,5\n0,25;1.200,5\n",
    "decimal commas and blanks": "sub_r sub_z\n0,00 -1,5\n0,25 1200,5\n",
    "quoted": '"sub_r","sub_z"\n"0","-1,5"\n"0,25","1200,5"\n',
    "grouped thousands": 'sub_r,sub_z\n0,-1.5\n0.25,"1,200.50"\n',
    "titles": "sep=,\nDish 3, 12 GHz\nPoints,2,1\n\nsub_r,sub_z\n0,-1.5\n0.25,1200.5\nEnd\n",
    "empty rows and columns": ",,,\n,sub_r,sub_z,\n,0,-1.5,\n,,,\n\n,0.25,1200.5,\n,,,\n",
    "case and order": "SUB Z, Sub-R\n−1.5, 0\n1200.5, .25\n",
    "full width": "sub_r,sub_z\n０,－１．５\n0.25,1200.5\n",
    "fortran": "sub_r,sub_z\n0.0D+00,-0.15D+01\n0.25+000,0.12005E+004\n",
    "remarks": 'note,sub_r,sub_z\n"the vertex, on the axis",0,-1.5\n,0.25,1200.5\n',
    "markdown": "| sub_r | sub_z |\n|---|---|\n| 0 | -1.5 |\n| 0.25 | 1200.5 |\n",
}


def read(folder, content):
    columns = read_columns(saved(folder, content), ["sub_r", "sub_z"])
    return [column.tolist() for column in columns.values()]


@pytest.mark.parametrize("style", AS_SAVED)
def test_tables_as_people_save_them(tmp_path, style):
    assert read(tmp_path, AS_SAVED[style]) == [[0, 0.25], [-1.5, 1200.5]]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("", "is empty"),
        ("Dear colleague,\n", "in no known format"),
        ("sub_r,sub_z\n", "line 1: no rows of numbers follow"),
        ("sub_r,height\n0,1\n", "line 1: no column is headed sub_z"),
        ("sub_r,sub_z,Sub Z\n0,1,2\n", "line 1: two columns are headed sub_z"),
        ("sub_r,sub_z\n0,oops\n1,2\n", "line 2: '0,oops' is not a row"),
        ("sub_r,sub_z\n0,not measured\n1,2\n", "line 2: .* is not a row"),
        ("sub_r,sub_z\n0,1\n\n1,nan\n", "line 4: 'nan' in column 'sub_z'"),
        ("sub_r,sub_z\n0 mm,1 mm\n", "line 1: .*Move each unit"),
        ("sub_r,sub_z\n0,1\n1,-inf\n", "line 3: '-inf'"),
        ("sub_r,sub_z\n0,1\n#REF!,2\n", "line 3: '#REF!'"),
        ("sub_r,sub_z\n0,1\n1,\n2,3\n", "line 3: column 'sub_z' is empty"),
        ("sub_r,sub_z\n0,1\n0,5,1,5\n", "line 3: 4 cells.*semicolons"),
        ("sub_r sub_z x\n0 1 2\n1 3\n2 3 4\n", "line 3: only 2 of 3"),
        ("sub_r;sub_z\n0,5;1,5\n1.250;2,5\n", "line 3: '1.250'.*ambiguous"),
        ("sub_r\tsub_z\n0\t1,250\n5\t2,500\n", "line 2: .*decimals or thousands"),
        ("sub_r,sub_z\n0,1.25\n1,1.35\n2,1.45\n3,1.5", "line 5: .*cut short"),
        ("sub_r,sub_z\n0,1\n1,2\nsub_r,sub_z\n0,3\n", "line 4"),
    ],
)
def test_refusals_give_the_line(tmp_path, content, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path, content)


def test_optional_columns_may_be_absent(tmp_path):
    path = saved(tmp_path, AS_SAVED["plain"])
    assert list(read_columns(path, ["sub_r"], optional=["slope", "sub_z"])) == ["sub_r", "sub_z"]


def test_too_many_rows_are_refused_unread(tmp_path):
    with pytest.raises(InputError, match="limit of 2,000,000 rows"):
        read(tmp_path, "sub_r,sub_z\n" + "x\n" * (tables.ROW_LIMIT + 1000))


@given(
    rows=st.lists(st.tuples(*[st.floats(-1e30, 1e30)] * 2), min_size=1, max_size=8),
    layout=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    minus=st.sampled_from("-−"),
)
def test_every_double_survives_a_round_trip(tmp_path_factory, rows, layout, encoding, minus):
    delimiter, mark = layout
    lines = [("sub_r", "sub_z"), (0.5, 0.25), *rows]
    text = "".join(delimiter.join(map(str, line)) + "\r\n" for line in lines)
    content = text.replace(".", mark).replace("-", minus).encode(encoding)
    columns = read(tmp_path_factory.getbasetemp(), content)
    assert list(zip(*columns, strict=True)) == lines[1:]
