"""What a page of the book has only on a site: the places where its scripts keep a reader's work, and take homework."""

from .chapter import FROM_DISK, Chapter

_UNKEPT = """<p class="unkept" role="alert" hidden><b>This browser does not keep all of your work.</b> Its storage is
switched off or full. Before you leave a chapter, use <i>Download my answers</i> at its foot.</p>"""
_STUDENT = f"""<form class="student"><p><b>Homework.</b> Your exercises follow from your id, so type it exactly as your
teacher's list has it. Your work stays in this browser, and shows again when you give the same id.
</p><fieldset disabled><label>Your id <input required pattern=".*\\S.*"
autocapitalize="off" autocorrect="off" autocomplete="off" spellcheck="false"></label> <button>Get my exercises</button>
</fieldset><p role="status">{FROM_DISK}</p></form><p class="owner">This is the homework of <b></b>.
<button type="button">That is not my id</button> Answer the exercises as you read, then
<a href="#hand-in">download your answers</a> and hand in that file.</p>"""
_NOT_SET = """<p class="unset" role="alert"><b>No homework is set on this chapter.</b> What you do here is practice, and
cannot be handed in.</p>"""
_IS_SET = """<p class="elsewhere"><b>This chapter is set as homework,</b> but this page is for practice, which cannot be
handed in. <a href="?homework">Go to your homework.</a></p>"""
_FILE = """<div class="keeping" id="hand-in"><p class="tally"></p><fieldset disabled><button type="button"
class="download">Download my answers</button> <button type="button" class="continue">Continue from a file</button>
<input type="file" hidden></fieldset><p role="status"></p><p><button type="button" class="delete"
hidden>Delete my work from this computer</button></p></div>"""
_KEPT = """<p class="kept">Your work is kept in this browser alone, which may delete it: a private window does when it
closes, and Safari after a week without a visit. To be safe, download your answers at the foot of each chapter. On a
shared computer, <button type="button" class="afresh" disabled>Delete my work</button> so that the next reader starts
afresh.</p>"""
_QUESTION = """<p>Are these two drawings one graph? Point at a vertex to see its partner. Then click two vertices to
add or remove an edge, and see what becomes of the answer.</p>"""
_MORE = """<p>Each exercise checks your answer, with Python that runs in your browser. The chapters also open as
<a href="lite/lab/index.html">notebooks</a>. To use gi-lab on your own graphs, see
<a href="reference/index.html">the manual and reference</a>.</p>"""


def script(site: str, **data: str) -> str:
    """`site` leads from the page to the site's folder. A page that is not `built` with Python only gets its links."""
    attributes = "".join(f' data-{name}="{value}"' for name, value in data.items())
    return f'<script src="{site}python/page.js"{attributes}></script>'


def chapter(name: str, top: str, body: str, built: str, is_homework: bool) -> str:
    """`top` is its title with its table of contents, and `built` tells this edition of the site from others."""
    start = script("../", lesson=name, built=built, set="yes" if is_homework else "no")
    notice = _IS_SET + _STUDENT if is_homework else _NOT_SET
    return f"{start}{top}{_UNKEPT}{notice}<main>{body}{_FILE}</main>{_KEPT}"


def front(chapters: dict[str, Chapter], contents: str, built: str) -> str:
    """It opens with one way to start, and the widget that compares two graphs, or else the book's first."""
    found = {name: (lesson, box) for lesson in chapters for name, box in chapters[lesson].widgets.items()}
    name = "compare" if "compare" in found else next(iter(found), "")
    first = next(iter(chapters))
    lesson, box = found.get(name, (first, ""))
    start = f'<p><a class="start" href="book/{first}.html">Start the course →</a></p>'
    widget = box and f'{_QUESTION * (name == "compare")}{box}<script src="book/{name}.js"></script>'
    return f"{script('', lesson=lesson, built=built)}{_UNKEPT}{start}{widget}<h2>Contents</h2>{contents}{_MORE}{_KEPT}"
