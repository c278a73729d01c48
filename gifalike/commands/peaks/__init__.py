"""Peak tables: picking, editing, integration and fitting."""
