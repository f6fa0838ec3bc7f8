from stability_wb.gui.workbench import register

register()
