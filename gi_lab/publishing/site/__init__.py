"""The course as a static site, with Python in the visitor's browser.

`publish` builds it. A page loads page.js, and that loads chapter.js. This learns from student.js whose work to show,
and sets up the page's exercises.js with their tries.js, its drawings.js, and handing.js for the file that is handed
in. They store the reader's work with kept.js, and ask python.js for what must be computed. It hands that to worker.js,
which runs `answering` in Pyodide. A widget there is made again from its `recipes`. `runtime` supplies Pyodide and the
wheels, and `lite` the notebooks in JupyterLite.
"""
