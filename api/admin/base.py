import copy
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import transaction
from django.http import HttpRequest, HttpResponseRedirect
from simple_history.admin import SimpleHistoryAdmin

from fits.records import delete_record, save_record
from tendonbase.notices import InputError


class RecordForm(forms.ModelForm):
    def _post_clean(self) -> None:
        """Try the save and take it back, so that a refusal is shown in the form."""
        super()._post_clean()  # type: ignore[misc]
        if self.errors:
            return
        try:
            with transaction.atomic():
                save_record(copy.deepcopy(self.instance))
                transaction.set_rollback(True)
        except InputError as error:
            for problem in error.problems:
                self.add_error(problem.field if problem.field in self.fields else None, problem.detail)


class RecordAdmin(SimpleHistoryAdmin):
    form = RecordForm
    actions = None
    show_full_result_count = False

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        save_record(obj)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        delete_record(obj)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        try:
            return super().delete_view(request, object_id, extra_context)
        except InputError as error:
            self.message_user(request, str(error), messages.ERROR)
            return HttpResponseRedirect(request.path.removesuffix("delete/") + "change/")


class ReadOnlyAdmin(admin.ModelAdmin):
    show_full_result_count = False

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
