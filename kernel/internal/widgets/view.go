package widgets

import (
	"strings"

	"luciola/internal/notebook/ipynb"
)

// A View is a panel in a notebook. It takes two outputs: Live, and after it StandIn.
//
// One output with both forms would not do. A front end with widgets shows only
// the widget's form, even when the kernel that had the widget is gone.
type View struct{ id string }

// Live returns the form of an output that shows the widgets.
func (v View) Live() ipynb.Object {
	view := ipynb.Object{"model_id": raw(v.id), "version_major": raw(2), "version_minor": raw(0)}
	return ipynb.Object{viewMIME: raw(view)}
}

// class marks the panel's box in the page.
func (v View) class() string { return "luciola-live-" + v.id }

// oldClass marks a drawing that is not for the values of its controls.
const oldClass = "luciola-old"

// standIn lets the page show whichever of the two outputs works. The widgets' manager gives every widget, and
// the error in place of a lost one, the class jupyter-widgets. It marks those whose kernel has restarted.
const standIn = `<div class="SAVED"><style>
body:has(LIVE) .SAVED, .jp-OutputArea-child:has(LIVE) + :has(.SAVED) { display: none; }
.jp-OutputArea-child:has(.jupyter-widgets):not(:has(LIVE)):has(+ * .SAVED) { display: none; }
.jp-OutputArea-child:has(.jupyter-widgets) + * .SAVED > p { display: block !important; }
.` + oldClass + ` { opacity: .3; }
</style><p style="display:none;opacity:.7">These drawings were saved. Execute the cell for live controls.</p>`

// StandIn returns HTML that shows the drawings made beforehand, wherever the widgets are missing or have no kernel.
func (v View) StandIn(html string) string {
	names := strings.NewReplacer(
		"LIVE", "."+v.class()+":not(.jupyter-widgets-disconnected)",
		"SAVED", "luciola-saved-"+v.id)
	return names.Replace(standIn) + html + "</div>"
}
