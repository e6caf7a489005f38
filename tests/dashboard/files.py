"""Synthetic files to drop on the upload page."""

import io

from reportlab.platypus import SimpleDocTemplate, Table

CERT = b"""Certificate No,Date,Manufacturer,Product,Pack No,Heat No,Area (in2),Breaking Load (lbf),\
Load at 1% (lbf),Elongation (%),Modulus (ksi)
S-100,2024-05-31,Synthetic Mill,"1/2"" Grade 270 low-relaxation strand, ASTM A416",P-1,H7,0.153,43100,39200,5.2,28600
S-100,2024-05-31,Synthetic Mill,"1/2"" Grade 270 low-relaxation strand, ASTM A416",P-2,H7,0.153,41000,38000,4.9,28400
"""
RELAXATION = b"Time (h),Loss (%)\n0.1,0.3\n1,0.5\n10,0.8\n100,1.1\n200,1.2\n"


def cert_pdf():
    top = [["Certificate No:", "S-200"], ["Product:", '1/2" Grade 270 low-relaxation strand, ASTM A416']]
    packs = [
        ["Pack No.", "Heat No.", "Area (sq in)", "Breaking Load (lbs)", "Load at 1% (lbs)", "Elong. (%)"],
        ["P-1", "H8", "0.153", "43,100", "39,200", "5.2"],
    ]
    grid = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
    SimpleDocTemplate(file := io.BytesIO(), invariant=True).build([Table(top, spaceAfter=20), Table(packs, style=grid)])
    return file.getvalue()


def drop(visitor, name, content):
    """The file's card, once it has been previewed."""
    visitor.page.get_by_label("Files").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})
    visitor.settled()
    return visitor.page.get_by_role("region", name=name).first
