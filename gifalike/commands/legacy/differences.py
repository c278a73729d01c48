"""Where a result differs from Gifa 4.5's on purpose. `gifalike check` and the guide show these."""

DIALECT_COMMANDS = {
    "meth": "its numbers are 1, 2, 3 in the manual's dialect and 0, 1, 2 in Gifa 4.5's",
    "relaxrate": "it is per second in the manual's dialect, and scaled by size / specw² in 4.5's",
    "slope": "in the manual's dialect a first value of 0 is time zero",
    "rcryst": "it counts points in the manual's dialect, and stored values in 4.5's",
}

_BY_GROUP = {
    "find": "it searches ordinary arrays too, where Gifa found nothing",
    "isalpha()": "it works, where Gifa always gave 0",
    "nextlm()": "on a database it follows its key, which Gifa ignored",
    "dbopen": "the store is FILE.sqlite; carry an old one over with dbexport and dbimport",
    "open_read": "a missing file is an error, where Gifa created it",
    "addnoise": "a seed gives other random numbers",
    "simu": "a seed gives other noise, and in 2D the F2 offset becomes 0",
    "simun": "in 3D the first point of each axis is halved, where Gifa scaled unevenly",
    "simunoe": "the signs along F1 are right whatever the size was before",
    "bcorr": "it corrects along F3, where Gifa did nothing; mode 3 detects signal in its own way",
    "rem_h2o flat_solvent": "the mean is centred on lines over 1024 points, and a 1D keeps its axis",
    "ift irft iftbis": "on F23 and F123 the result is twice Gifa's, which was half too small",
    "transpose": "in 3D, and for an axis of size 2, it is a true swap, where Gifa scrambled",
    "multdata": "in 2D with itype 2 or 3 it is the true product",
    "swa uswa": "F12 does both axes, where Gifa did F2 only",
    "revf invf": "the signs restart on each line, which shows if the size is no multiple of 4",
    "diag": "it is right for unequal sizes",
    "jmult": "P on a real axis includes the last point",
    "smooth": "in 2D and 3D the borders become 0",
    "median": "it takes true ranks, where Gifa truncated to integers and dropped repeats",
    "autophase": "it phases the 2D, which Gifa left unchanged",
    "lshift rshift": "the spectral width and the offset stay as they are",
    "apsl": "the phases agree only within a few degrees, and DATA and the peak table are kept",
    "count": "it is right for levels below 1, and in 3D",
}

DIFFERENCES = {name: text for names, text in _BY_GROUP.items() for name in names.split()}
