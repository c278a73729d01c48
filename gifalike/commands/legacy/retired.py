"""The names of Gifa 4.5 that are refused, each with what to use instead."""

from gifalike.language.registry import REGISTRY

_MENU = "it built a menu; help lists the commands by topic, and buttonbox builds menus of your own"
_FORM = "it opened a form; use "
_MOUSE = "it needed the mouse; use "

_BY_GROUP = {
    "al": "use alert",
    "ambdel ambint ambpk ambput ambread ambrem ambwrite": "Gifa never finished it; use integ, "
    "mskinteg and mskmodif",
    "bcorr.g": _FORM + "bcorr or baseline",
    "big": "it has had no effect for long; delete it and its argument",
    "bug_report": "it mailed Gifa's authors; use your own mail program",
    "button.g env_2donfile.g env_advp.g env_att.g env_base.g env_basic.g env_dosy.g env_lin_pred.g "
    "env_maxent.g env_peak.g env_plot.g env_proc1d.g env_proc2d.g env_proc3d.g env_unix.g": _MENU,
    "calib": _MOUSE + "offset to reference an axis",
    "chdump toto": "use listfilec to see the open files",
    "choose_scolor": _FORM + "scolor",
    "choose_unit": _FORM + "unit",
    "colint": _MOUSE + "col",
    "cont": "use maxentcont",
    "cosy_fit": _MOUSE + "zoom, peak and linefit on the cross peak",
    "dbm2gtb": "it exported for Gifa 5; use dbexport",
    "disp3d_form": _FORM + "axis3d, alpha, beta and gama",
    "dispcont.old": "use dispcont",
    "dosy2d.g": _FORM + "dosy2d or diffusion",
    "dosy3d.g": _FORM + "dosy3d",
    "easy1d easy1d_doit easy1d_doitold easy1dold easy2d easy2d_doit easy2d_doitold easy2dold "
    "easy3d easy3d_doit": "it belonged to a form; use autoproc, which prints the commands it ran",
    "easyplot easyplot2 plot_fit": _FORM + "savefig, or plot and page",
    "evaln.g": _MOUSE + "evaln",
    "get_1d": _FORM + "getc",
    "getuxnmr": "it copied over remote shell; copy the folder, then use read",
    "gifa_profile README startup.txt test_hp": "that file was not a macro; use help",
    "gm_inter": _FORM + "gm or gm_bruker",
    "go": "use maxent",
    "hph": _MOUSE + "hphase, or iftbis ft ph",
    "integ-old": "use integ",
    "integrate": _FORM + "int1d, sumrec or area",
    "linefit.g": _FORM + "linefit",
    "linefitd.g linefitd_manu": _MOUSE + "linefitd",
    "mdfamb setamb": _MOUSE + "mskmodif",
    "mskinteg-old": "use mskinteg",
    "multi_zoom zoom3di": _FORM + "zoom",
    "param": _FORM + "list or summary",
    "peak_pick": _FORM + "minimax and peak, or findpeaks",
    "ph2dc ph2dr": _MOUSE + "row or col, then ph, then phase % % on the 2D",
    "pklist.1": "use pklist",
    "pkrmi pkrmz": _MOUSE + "pkrm or pkselect",
    "planeint": _MOUSE + "plane",
    "point point_cross": _MOUSE + "clicks in the live window, or point_input",
    "proc2d_form": _FORM + "proc2d",
    "rowint": _MOUSE + "row",
    "saveamb": _FORM + "pkwrite and mskwrite",
    "SimSpect2D_form": _FORM + "SimSpect2D",
    "Varian Varian.g": "it switched the menus; use read on the Varian folder, then autoproc",
    "vertint": _MOUSE + "vert",
    "vi vih vim vip": "it started an editor; use sh 'vi FILE'",
    "view_manager view_manager_2d": _FORM + "open_view and disp_view",
    "WriteNV": "it wrote for NMRView; use export to a .ft2 or .ucsf file",
}

RETIRED = {name: advice for names, advice in _BY_GROUP.items() for name in names.split()}

REGISTRY.retired.update({name.lower(): advice for name, advice in RETIRED.items()})
